package dev.junkfood.ceb;

import static java.util.Collections.singletonMap;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.ServerSet;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.store.InMemoryStore;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.constraints.Positive;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** What is sent through a bus reads back the same, or is refused before anything is saved. */
class ReadingBackTest {
    private static final SendOptions ONE = SendOptions.defaults().withId("one");

    private final InMemoryStore store = new InMemoryStore();
    private final List<Bus> buses = new ArrayList<>();

    @AfterEach
    void close() {
        buses.forEach(Bus::close);
    }

    private Bus bus(Class<?>... classes) {
        return bus(builder -> builder.register(classes));
    }

    private Bus bus(UnaryOperator<BusBuilder> setup) {
        Bus bus = setup.apply(Bus.builder(store).steppedByHand()).build();
        buses.add(bus);
        return bus;
    }

    private static BaseEvent lastEvent(Bus bus) {
        bus.step();
        return bus.audit()
                .read(bus.audit().eventsAfter(bus.audit().lastPosition() - 1, 1).get(0));
    }

    abstract static class Quiet extends BaseCommand {
        @Override
        public void perform(CommandContext context) {}
    }

    static class PayCommand extends BaseCommand {
        @JsonProperty
        private long amount;

        @JsonIgnore
        public boolean skipChecks;

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new PaidEvent(amount));
        }
    }

    static class PaidEvent extends BaseEvent {
        public final long amount;

        PaidEvent(long amount) {
            this.amount = amount;
        }
    }

    @Test
    void aQueuedCommandRunsWithItsPrivateAnnotatedField() {
        Bus bus = bus(builder -> builder.delay(PayCommand.class).register(PaidEvent.class));
        PayCommand pay = new PayCommand();
        pay.amount = 500;

        bus.sendCommand(pay);

        assertThat(((PaidEvent) lastEvent(bus)).amount).isEqualTo(500);
    }

    @Test
    void parametersCannotSetAnIgnoredField() {
        Outcome outcome = bus(PayCommand.class).sendCommand("pay", Map.of("skipChecks", "true"));

        assertThat(outcome.violations())
                .containsExactly(new Violation("skipChecks", "is set by the server and cannot be sent"));
    }

    static class DebitedEvent extends BaseEvent {
        public final int amount;

        DebitedEvent(int amount) {
            this.amount = -amount;
        }
    }

    static class DebitCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new PaidEvent(5));
            context.sendEvent(new DebitedEvent(5));
        }
    }

    static class NegateCommand extends Quiet {
        public final int amount;

        NegateCommand(int amount) {
            this.amount = -amount;
        }
    }

    @Test
    void aMessageThatItsConstructorWouldChangeIsRefusedAndNoEventCommits() {
        Bus bus = bus(DebitCommand.class, NegateCommand.class, DebitedEvent.class, PaidEvent.class);
        String problem = "\"amount\" would read back as a different value";

        assertThatThrownBy(() -> bus.sendEvent(new DebitedEvent(5))).hasMessageContainingAll("DebitedEvent", problem);
        assertThatThrownBy(() -> bus.sendCommand(new DebitCommand())).hasMessageContaining(problem);
        assertThatThrownBy(() -> bus.sendCommand(new NegateCommand(5), ONE)).hasMessageContaining(problem);

        bus.step();
        assertThat(bus.audit().lastPosition()).isZero();
        assertThat(bus.audit().command("one")).isEmpty();
    }

    static class Mailer {
        void send() {}
    }

    static class Prices {
        public int vat = 20;
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Autowired {}

    static class MailCommand extends Quiet {
        public Mailer mailer;
    }

    static class PriceCommand extends Quiet {
        public Prices prices;
    }

    static class WiredCommand extends Quiet {
        @Autowired
        public Prices prices;
    }

    @Test
    void aCommandThatHoldsAServiceIsRefusedAtBuild() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> bus(MailCommand.class))
                .withMessageContainingAll("\"mailer\"", "context.service", "transient");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> bus(WiredCommand.class))
                .withMessageContainingAll("\"prices\"", "injected", "context.service");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        bus(builder -> builder.register(PriceCommand.class).service(Prices.class, new Prices())))
                .withMessageContainingAll("\"prices\"", "service", "context.service");
    }

    @Test
    void aMessageThatIsNeverStoredMayHoldAService() {
        MailCommand mail = new MailCommand();
        mail.mailer = new Mailer();

        try (MessageBus<MailCommand, Mailer> bus = MessageBus.<MailCommand, Mailer>builder(
                        (message, options) -> message.mailer)
                .register(MailCommand.class)
                .build()) {
            assertThat(bus.send(mail).value()).isSameAs(mail.mailer);
        }
    }

    record Login(String user, @Sensitive String password) {
        Login {
            if (password.isBlank()) {
                throw new IllegalArgumentException("must not be blank");
            }
        }
    }

    record Card(@Sensitive String number) {
        Card {
            if (!number.matches("[0-9]{4}")) {
                throw new IllegalArgumentException(number + " is not a card number");
            }
        }
    }

    static class SignedUpEvent extends BaseEvent {
        public Login login;
        public Card card;
    }

    static class ChargeCommand extends Quiet {
        public Card card = new Card("4111");
    }

    @Test
    void anEventWhoseConstructorRejectsABlankSecretIsReadable() {
        Bus bus = bus(SignedUpEvent.class);
        SignedUpEvent event = new SignedUpEvent();
        event.login = new Login("ann", "sesame");

        bus.sendEvent(event);

        assertThat(((SignedUpEvent) lastEvent(bus)).login).isEqualTo(new Login("ann", "[redacted]"));
    }

    @Test
    void anEventThatCannotBeReadWithoutItsSecretIsRefusedThoughACommandMayHoldTheSameClass() {
        Bus bus = bus(SignedUpEvent.class, ChargeCommand.class);
        SignedUpEvent event = new SignedUpEvent();
        event.card = new Card("4111");

        assertThatThrownBy(() -> bus.sendEvent(event))
                .hasMessageContainingAll("\"card\"", "without its sensitive values")
                .hasMessageNotContaining("4111");
        assertThat(bus.sendCommand(new ChargeCommand(), ONE).status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(bus.sendCommand(new ChargeCommand(), ONE).status()).isEqualTo(Outcome.Status.PERFORMED);
    }

    @MessageType(name = "paid")
    static class RicherPaidEvent extends BaseEvent {
        public final long amount;
        public final String note;
        public final DayOfWeek weekday;
        public final LocalDate paidOn;
        public final Currency currency;

        RicherPaidEvent(long amount, String note, DayOfWeek weekday, LocalDate paidOn, Currency currency) {
            this.amount = amount;
            this.note = note;
            this.weekday = requireNonNull(weekday);
            this.paidOn = requireNonNull(paidOn);
            this.currency = requireNonNull(currency);
        }
    }

    @Test
    void aRequiredValueThatAStoredEventLacksIsAnErrorAndIsNeverInvented() {
        bus(PaidEvent.class).sendEvent(new PaidEvent(5));

        assertThatThrownBy(() -> lastEvent(bus(RicherPaidEvent.class)))
                .hasMessageContainingAll("lacks \"weekday\", \"paid_on\", \"currency\",", "upcaster")
                .hasMessageNotContaining("note");
    }

    @MessageType(name = "paid", schemaVersion = 2)
    static class PostedEvent extends BaseEvent {
        public int postCode;
    }

    private Bus upcasting(UnaryOperator<Map<String, Object>> upcaster) {
        return bus(builder -> builder.upcast(PostedEvent.class, 1, upcaster));
    }

    @Test
    void anUpcasterMayUseAFieldsJavaNameButCannotLeaveItInDoubt() {
        bus(PaidEvent.class).sendEvent(new PaidEvent(8001));

        assertThat(((PostedEvent) lastEvent(upcasting(data -> Map.of("postCode", data.get("amount"))))).postCode)
                .isEqualTo(8001);
        assertThatThrownBy(() -> lastEvent(upcasting(data -> Map.of("postCode", 1, "post_code", 2))))
                .hasMessageContaining("\"post_code\" is also there as \"postCode\"");
        assertThatThrownBy(() -> lastEvent(upcasting(data -> singletonMap("post_code", data.get("slip")))))
                .hasMessageContaining("\"post_code\" is null");
    }

    record Line(String sku, Set<Integer> sizes, @ServerSet UUID lineId) {}

    static class TagCommand extends Quiet {
        public Set<String> tags = Set.of();
        public Set<Line> lines = Set.of();
        public Collection<String> either = List.of();
        public List<String> steps = List.of();

        @ServerSet
        public UUID requestId = UUID.randomUUID();
    }

    private static TagCommand tagged(String first, String second) {
        TagCommand command = new TagCommand();
        command.tags = new LinkedHashSet<>(List.of(first, second));
        command.either = command.tags;
        command.lines = command.tags.stream()
                .map(tag -> new Line(
                        tag, new LinkedHashSet<>(List.of(first.hashCode(), second.hashCode())), UUID.randomUUID()))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        return command;
    }

    @Test
    void theOrderOfASetMakesNoDifferenceToAnId() {
        Bus bus = bus(TagCommand.class);

        Outcome first = bus.sendCommand(tagged("a", "b"), ONE);

        assertThat(bus.sendCommand(tagged("b", "a"), ONE)
                        .report()
                        .orElseThrow()
                        .command()
                        .data())
                .isEqualTo(first.report().orElseThrow().command().data());
        assertThatThrownBy(() -> bus.sendCommand(tagged("a", "c"), ONE)).isInstanceOf(IdConflictException.class);
    }

    @Test
    void whatTheServerFillsInMakesNoDifferenceToAnIdButTheOrderOfAListDoes() {
        Bus bus = bus(TagCommand.class);

        Outcome first = bus.sendCommand("tag", Map.of("steps", List.of("a", "b")), ONE);
        Outcome again = bus.sendCommand("tag", Map.of("steps", List.of("a", "b")), ONE);

        assertThat(again.report().orElseThrow().command().data())
                .isEqualTo(first.report().orElseThrow().command().data());
        assertThatThrownBy(() -> bus.sendCommand("tag", Map.of("steps", List.of("b", "a")), ONE))
                .isInstanceOf(IdConflictException.class);
    }

    @Test
    void jacksonWritesAnOutcomeAndARecordInTheirDocumentedShapes() {
        Bus bus = bus(PayCommand.class, PaidEvent.class);
        JsonMapper jackson = new JsonMapper();

        Outcome paid = bus.sendCommand("pay", Map.of("amount", Long.MAX_VALUE));
        CommandReport report = paid.report().orElseThrow();

        assertThat(jackson.writeValueAsString(report.events().get(0)))
                .isEqualTo(report.events().get(0).toJson());
        assertThat(jackson.writeValueAsString(paid))
                .isEqualTo("{\"status\":\"performed\",\"command\":%s,\"events\":[%s]}"
                        .formatted(
                                report.command().toJson(),
                                report.events().get(0).toJson()));
        assertThat(jackson.writeValueAsString(bus.sendCommand("pay", Map.of("amount", "x"))))
                .isEqualTo(
                        "{\"status\":\"invalid\",\"errors\":[{\"field\":\"amount\",\"message\":\"must be a whole number\"}]}");
        assertThat(jackson.writeValueAsString(Outcome.refused(new PayCommand(), "Closed", "Come back later.")))
                .isEqualTo("{\"status\":\"refused\",\"error\":{\"code\":\"Closed\",\"message\":\"Come back later.\"}}");
    }

    static class CountCommand extends Quiet {
        @Positive
        public int count = 1;
    }

    @Test
    void anApplicationsOwnMeaningForAConstraintIsTheOnlyOne() throws IOException {
        Path mapping = Files.writeString(folder.resolve("mapping.xml"), """
                <constraint-mappings xmlns="https://jakarta.ee/xml/ns/validation/mapping" version="3.0">
                  <constraint-definition annotation="jakarta.validation.constraints.Positive">
                    <validated-by include-existing-validators="false"><value>%s</value></validated-by>
                  </constraint-definition>
                </constraint-mappings>""".formatted(AtLeastTen.class.getName()));
        Files.writeString(Files.createDirectory(folder.resolve("META-INF")).resolve("validation.xml"), """
                <validation-config xmlns="https://jakarta.ee/xml/ns/validation/configuration" version="3.0">
                  <constraint-mapping>%s</constraint-mapping>
                </validation-config>""".formatted(
                        mapping.getFileName()));
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader application =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
            Thread.currentThread().setContextClassLoader(application);

            assertThat(bus(CountCommand.class).sendCommand(new CountCommand()).violations())
                    .extracting(Violation::field)
                    .containsExactly("count");
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    @TempDir
    Path folder;

    public static class AtLeastTen implements ConstraintValidator<Positive, Integer> {
        @Override
        public boolean isValid(Integer value, ConstraintValidatorContext context) {
            return value >= 10;
        }
    }
}
