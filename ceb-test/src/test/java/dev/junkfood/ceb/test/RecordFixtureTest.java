package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.store.InMemoryStore;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import jakarta.validation.constraints.Future;
import jakarta.validation.constraints.Min;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RecordFixtureTest {
    private final CommandFixture bank = CommandFixture.of(RecordFixtureTest::setUp);

    private static void setUp(BusBuilder bus) {
        bus.register(Booked.class).handle(Withdraw.class, new WithdrawHandler(0));
    }

    @Test
    void aHandlerDecidesFromTheGivenRecords() {
        // snippet: fixture
        CommandFixture account = CommandFixture.of(
                        bus -> bus.register(Booked.class).handle(Withdraw.class, new WithdrawHandler(0)))
                .given(new Booked(100));

        account.when(new Withdraw(30)).thenEvents(new Booked(-30));
        account.when(new Withdraw(101)).thenRefused("Overdrawn");
        account.when("withdraw", Map.of("amount", "lots")).thenViolations("amount");
        // end snippet
    }

    @Test
    void aFailureShowsTheRecordsClassAndTheDifferingComponent() {
        CommandResult result = bank.given(new Booked(100)).when(new Withdraw(30));

        assertThatThrownBy(() -> result.thenEvents(new Booked(-31)))
                .hasMessageContainingAll("event 1, Booked", "'amount' differ");
        assertThatThrownBy(result::thenEvents).hasMessageContaining("$Booked");
    }

    @Test
    void aDelayedRecordSeesAPastOfBothStyles() {
        CommandFixture.of(bus -> setUp(bus.delayAll().register(OpenedEvent.class)))
                .givenOn("account", new OpenedEvent(), new Booked(5))
                .when(new Withdraw(5))
                .thenEvents(new Booked(-5));
    }

    @Test
    void aRecordWithNoSubjectCannotBeGivenAPastButCanSendASecret() {
        CommandFixture cards = CommandFixture.of(bus -> bus.register(CardIssued.class)
                .handle(IssueCard.class, (issue, context) -> context.sendEvent(new CardIssued("4111"))));

        cards.when(new IssueCard()).thenEvents(new CardIssued("4111"));
        assertThatThrownBy(() -> cards.given(new Booked(1)).when(new IssueCard()))
                .hasMessageContainingAll("IssueCard names no subject", "OnSubjects");
    }

    @Test
    void aFixtureCanTakeTheApplicationsHandlersAndItsValidatorForTheGivenEventsToo() {
        try (ValidatorFactory in1970 = Validation.byDefaultProvider()
                .configure()
                .clockProvider(() -> Clock.fixed(Instant.EPOCH, ZoneOffset.UTC))
                .buildValidatorFactory()) {
            BusBuilder application = Bus.builder(new InMemoryStore())
                    .validator(in1970.getValidator())
                    .register(Booked.class, Promised.class)
                    .handle(Withdraw.class, new WithdrawHandler(10));

            CommandFixture.of(bus -> bus.registerFrom(application))
                    .given(new Promised(LocalDate.of(1980, 1, 1)))
                    .when(new Withdraw(10))
                    .thenEvents(new Booked(-10));
        }
    }

    record Withdraw(@Min(1) int amount) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("account");
        }
    }

    record WithdrawHandler(int overdraft) implements CommandHandler<Withdraw> {
        @Override
        public void perform(Withdraw withdraw, CommandContext context) {
            int balance = context.history().fold(Booked.class, 0, (sum, booked) -> sum + booked.amount());
            if (balance + overdraft < withdraw.amount()) {
                throw new Refusal("Overdrawn", "There is not that much.");
            }
            context.sendEvent(new Booked(-withdraw.amount()));
        }
    }

    record IssueCard() implements Command {}

    record CardIssued(@Sensitive String number) implements Event {}

    record Booked(int amount) implements Event {}

    record Promised(@Future LocalDate on) implements Event {}

    static class OpenedEvent extends BaseEvent {}
}
