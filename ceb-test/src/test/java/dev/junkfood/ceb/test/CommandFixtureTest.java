package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Refusal;
import jakarta.validation.constraints.Min;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CommandFixtureTest {
    private final CommandFixture bank = CommandFixture.of(WithdrawCommand.class, BookedEvent.class);

    @Test
    void aCommandDecidesFromTheGivenEvents() {
        // snippet: fixture
        CommandFixture account =
                CommandFixture.of(WithdrawCommand.class, BookedEvent.class).given(new BookedEvent(100));

        account.when(new WithdrawCommand(30)).thenEvents(new BookedEvent(-30));
        account.when(new WithdrawCommand(101)).thenRefused("Overdrawn");
        account.when("withdraw", Map.of("amount", "lots")).thenViolations("amount");
        // end snippet
    }

    @Test
    void aDelayedCommandIsPerformedAtOnce() {
        CommandFixture delayed =
                CommandFixture.of(bus -> bus.delayAll().register(WithdrawCommand.class, BookedEvent.class));

        delayed.givenOn("account", new BookedEvent(5))
                .when(new WithdrawCommand(5))
                .thenEvents(new BookedEvent(-5));
        delayed.givenOn("another", new BookedEvent(5))
                .when(new WithdrawCommand(5))
                .thenRefused("Overdrawn");
    }

    @Test
    void aFailureShowsTheDifferingField() {
        CommandResult result = bank.given(new BookedEvent(100)).when(new WithdrawCommand(30));

        assertThatThrownBy(() -> result.thenEvents(new BookedEvent(-31)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("event 1, BookedEvent", "'amount' differ", "-30", "-31");
        assertThatThrownBy(result::thenEvents).hasMessageContaining("BookedEvent");
    }

    @Test
    void anotherKindOfOutcomeFailsAndSaysWhatItWas() {
        CommandResult refused = bank.when(new WithdrawCommand(1));

        assertThatThrownBy(refused::thenEvents).hasMessageContaining("performed, but it was refused: Overdrawn");
        assertThatThrownBy(() -> refused.thenRefused("Closed")).hasMessageContainingAll("Closed", "Overdrawn");
        assertThatThrownBy(() -> bank.when(new WithdrawCommand(0)).thenViolations("name"))
                .hasMessageContaining("amount");
    }

    static class WithdrawCommand extends BaseCommand {
        @Min(1)
        public final int amount;

        WithdrawCommand(int amount) {
            this.amount = amount;
        }

        @Override
        public String subject() {
            return "account";
        }

        @Override
        public void perform(CommandContext context) {
            if (context.history().fold(0, (balance, event) -> balance + ((BookedEvent) event).amount) < amount) {
                throw new Refusal("Overdrawn", "There is not that much.");
            }
            context.sendEvent(new BookedEvent(-amount));
        }
    }

    static class BookedEvent extends BaseEvent {
        public final int amount;

        BookedEvent(int amount) {
            this.amount = amount;
        }
    }
}
