package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Accounts.AccountEvent;
import dev.junkfood.ceb.Accounts.Credited;
import dev.junkfood.ceb.Accounts.Debited;
import dev.junkfood.ceb.Accounts.Deposit;
import dev.junkfood.ceb.Accounts.NoteCommand;
import dev.junkfood.ceb.Accounts.Withdraw;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class RecordCommandsTest {
    private final Store store = new InMemoryStore();
    private final BusBuilder builder = Accounts.builder(store);

    @Test
    void aRecordIsBoundPerformedAndRecordedWithItsEvents() {
        try (Bus bus = builder.build()) {
            Outcome outcome = bus.sendCommand("deposit", Map.of("account", "a", "amount", "7"));

            assertThat(outcome.command(Deposit.class)).isEqualTo(new Deposit("a", 7));
            assertThat(outcome.events(AccountEvent.class)).containsExactly(new Credited(7));
            assertThat(outcome.events(Debited.class)).isEmpty();
            EventRecord stored = outcome.events().get(0).record();
            assertThat(List.of(stored.type(), stored.subject().orElseThrow(), stored.data()))
                    .containsExactly("credited", "account/a", Map.of("amount", 7L));
            assertThat(bus.sendCommand(new Withdraw("a", 8))
                            .refusal()
                            .orElseThrow()
                            .code())
                    .isEqualTo("Overdrawn");
            assertThat(bus.sendCommand(new Withdraw("a", 7)).events(Event.class))
                    .containsExactly(new Debited(7));
            assertThat(bus.audit().verify().ok()).isTrue();
        }
    }

    @Test
    void anInstanceIsValidatedWhetherItIsACommandOrAnEvent() {
        try (Bus bus = builder.build()) {
            assertThat(bus.sendCommand(new Deposit(" ", 0)).violations())
                    .extracting(Violation::field)
                    .containsExactly("account", "amount");
            assertThatThrownBy(() -> bus.sendEvent(new Credited(0))).isInstanceOf(InvalidEventException.class);
            assertThat(bus.audit().lastPosition()).isZero();
        }
    }

    @Test
    void oneEventSentTwiceHasTwoRecordsAndARepeatedIdHasOne() {
        Credited event = new Credited(1);
        SendOptions once = SendOptions.defaults().withId("once");
        try (Bus bus = builder.build()) {
            assertThat(bus.sendEvent(event).record().id())
                    .isNotEqualTo(bus.sendEvent(event).record().id());
            bus.sendEvent(event, once);

            assertThat(Event.unwrap(bus.sendEvent(event, once))).isEqualTo(event);
            assertThat(bus.audit().lastPosition()).isEqualTo(3);
        }
    }

    @Test
    void aRepeatedIdReplaysTheRecords() {
        SendOptions options = SendOptions.defaults().withId("d-1");
        try (Bus bus = builder.build()) {
            bus.sendCommand(new Deposit("a", 7), options);

            assertThat(bus.sendCommand(new Deposit("a", 7), options).events(Event.class))
                    .containsExactly(new Credited(7));
            assertThatThrownBy(() -> bus.sendCommand(new Deposit("a", 8), options))
                    .isInstanceOf(IdConflictException.class);
            assertThat(bus.audit().lastPosition()).isEqualTo(1);
        }
    }

    record Open(String account) implements Command {}

    static final class GiftCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            context.sendCommand(new Deposit("a", 5));
        }
    }

    @Test
    void theTwoStylesSendEachOtherAndShareASubject() {
        builder.register(GiftCommand.class).handle(Open.class, (open, context) -> {
            context.sendCommand(new NoteCommand());
            context.sendCommand(new GiftCommand());
        });
        try (Bus bus = builder.build()) {
            String id = bus.sendCommand(new Open("a")).id();

            assertThat(bus.audit().history("account/a").stream().map(BaseEvent::record))
                    .allMatch(event -> event.correlationId().equals(id))
                    .extracting(EventRecord::type)
                    .containsExactly("noted", "credited");
        }
    }

    record SignIn(String user, @Sensitive String password) implements Command {}

    record SignedIn(String user, @Sensitive String token) implements Event {}

    @Test
    void aQueuedRecordReachesItsHandlerWithASecretThatIsShownNowhere() {
        List<SignIn> performed = new ArrayList<>();
        builder.register(SignedIn.class).delay(SignIn.class).handle(SignIn.class, (signIn, context) -> {
            performed.add(signIn);
            context.sendEvent(new SignedIn(signIn.user(), signIn.password()));
        });
        assertThatThrownBy(builder::build).hasMessageContaining("encryptionKey");

        try (Bus bus = builder.encryptionKey(new byte[32]).build()) {
            Outcome outcome = bus.sendCommand(new SignIn("ann", "hunter22"));
            assertThat(outcome.status()).isEqualTo(Outcome.Status.QUEUED);
            bus.step();

            assertThat(performed).containsExactly(new SignIn("ann", "hunter22"));
            assertThat(JsonMapper.shared()
                            .writeValueAsString(
                                    bus.audit().command(outcome.id()).orElseThrow()))
                    .contains("[redacted]")
                    .doesNotContain("hunter22");
            assertThat(outcome.command() + " " + bus.sendEvent(new SignedIn("ann", "hunter22")))
                    .contains("SignIn", "SignedIn")
                    .doesNotContain("hunter22");
            assertThat(Event.unwrap(
                            bus.audit().read(bus.audit().eventsAfter(0, 1).get(0))))
                    .isEqualTo(new SignedIn("ann", null));
        }
    }

    @MessageType(formerNames = "deposit", schemaVersion = 2)
    record PayIn(long cents) implements Command {}

    @MessageType(formerNames = "credited", schemaVersion = 2)
    record PaidIn(long cents) implements Event {}

    @Test
    void queuedRecordsAndStoredEventsAreUpcast() {
        try (Bus old = builder.delay(Deposit.class).workers(0).build()) {
            old.sendEvent(new Credited(1));
            old.sendCommand(new Deposit("a", 2));
        }
        List<PaidIn> seen = new ArrayList<>();
        try (Bus bus = Bus.builder(store)
                .steppedByHand()
                .handle(PayIn.class, (payIn, context) -> context.sendEvent(new PaidIn(payIn.cents())))
                .upcast(PayIn.class, 1, data -> Map.of("cents", (Long) data.get("amount") * 100))
                .upcast(PaidIn.class, 1, data -> Map.of("cents", (Long) data.get("amount") * 100))
                .build()) {
            bus.subscribe("paid", PaidIn.class, (event, record) -> seen.add(event));
            bus.step();
        }

        assertThat(seen).containsExactly(new PaidIn(100), new PaidIn(200));
    }

    record Mail(String subject, List<String> subjects) implements Command {}

    @Test
    void aComponentNamedSubjectIsOnlyData() {
        try (Bus bus = builder.handle(Mail.class, (mail, context) -> {}).build()) {
            CommandRecord saved = bus.sendCommand(new Mail("Hello", List.of("x")))
                    .report()
                    .orElseThrow()
                    .command();

            assertThat(saved.subject()).isEmpty();
            assertThat(saved.data()).containsEntry("subject", "Hello");
        }
    }

    record Touch(List<String> subjects) implements Command, OnSubjects {}

    static final class TouchTwiceCommand extends BaseCommand implements OnSubjects {
        public String single;

        @Override
        public String subject() {
            return single;
        }

        @Override
        public List<String> subjects() {
            return List.of("listed");
        }

        @Override
        public void perform(CommandContext context) {}
    }

    @Test
    void eitherStyleNamesItsSubjectThroughOnSubjects() {
        try (Bus bus = builder.register(TouchTwiceCommand.class)
                .handle(Touch.class, (touch, context) -> {})
                .build()) {
            assertThat(bus.sendCommand(new Touch(List.of()))
                            .report()
                            .orElseThrow()
                            .command()
                            .subject())
                    .isEmpty();
            assertThat(bus.sendCommand(new TouchTwiceCommand())
                            .report()
                            .orElseThrow()
                            .command()
                            .subject())
                    .contains("listed");
            for (Touch bad :
                    List.of(new Touch(null), new Touch(Arrays.asList((String) null)), new Touch(List.of(" ")))) {
                assertThatThrownBy(() -> bus.sendCommand(bad)).isInstanceOf(InvalidSubjectException.class);
            }
            assertThatThrownBy(() -> bus.sendCommand("touch_twice", Map.of("single", "other")))
                    .isInstanceOf(InvalidSubjectException.class)
                    .hasMessageContainingAll("TouchTwiceCommand", "\"other\"", "Override only subjects()");
        }
    }

    @Test
    void aRecordIsFoundByItsNameAndNamedByItsClass() {
        try (Bus bus = builder.build()) {
            Outcome outcome = bus.sendCommand(new Deposit("a", 1));

            assertThat(bus.commandType("deposit")).contains(Deposit.class);
            assertThat(bus.commandClass("deposit")).isEmpty();
            assertThat(bus.commandClass("note")).contains(NoteCommand.class);
            assertThat(List.of(bus.nameOf(Deposit.class), bus.nameOf(Credited.class)))
                    .containsExactly("deposit", "credited");
            assertThatThrownBy(() -> bus.nameOf(outcome.command().getClass()))
                    .hasMessageContaining("Command.unwrap(command)");
            assertThatThrownBy(() -> bus.nameOf(outcome.events().get(0).getClass()))
                    .hasMessageContaining("Event.unwrap(event)");
        }
    }
}
