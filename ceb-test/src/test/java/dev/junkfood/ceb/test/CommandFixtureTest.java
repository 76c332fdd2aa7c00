package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.binding.Sensitive;
import jakarta.validation.constraints.Min;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CommandFixtureTest {
    private final CommandFixture bank = CommandFixture.of(WithdrawCommand.class, BookedEvent.class);

    @Test
    void aCommandDecidesFromTheGivenEvents() {
        CommandFixture account =
                CommandFixture.of(WithdrawCommand.class, BookedEvent.class).given(new BookedEvent(100));

        account.when(new WithdrawCommand(30)).thenEvents(new BookedEvent(-30));
        account.when(new WithdrawCommand(101)).thenRefused("Overdrawn");
        account.when("withdraw", Map.of("amount", "lots")).thenViolations("amount");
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

    @Test
    void anEventThatWouldNotReadBackIsRefusedWhetherItIsGivenOrSent() {
        CommandFixture fixture = CommandFixture.of(SendCommand.class, NegatedEvent.class);

        assertThatThrownBy(() -> fixture.when(new SendCommand(new NegatedEvent(5))))
                .hasMessageContainingAll("NegatedEvent", "\"amount\" would read back as a different value");
        assertThatThrownBy(() -> fixture.given(new NegatedEvent(5)).when(new SendCommand(new NegatedEvent(0))))
                .hasMessageContainingAll("NegatedEvent", "\"amount\" would read back as a different value");
    }

    @Test
    void aValueThatProductionWouldLoseFailsTheTest() {
        CommandFixture fixture = CommandFixture.of(SendCommand.class, NotedEvent.class);
        NotedEvent remarked = new NotedEvent();
        remarked.remarks.add("lost");
        NotedEvent dated = new NotedEvent();
        dated.detail = LocalDate.EPOCH;

        assertThatThrownBy(() -> fixture.when(new SendCommand(remarked)).thenEvents(remarked))
                .hasMessageContainingAll("as it reads back", "remarks");
        assertThatThrownBy(() -> fixture.when(new SendCommand(dated)).thenEvents(dated))
                .hasMessageContainingAll("as it reads back", "detail");
    }

    @Test
    void aSecretATransientFieldAndTheWidthOfANumberNeedNotReadBack() {
        NotedEvent noted = new NotedEvent();
        noted.cardNumber = "4111";
        noted.scratch = "temporary";
        noted.detail = Map.of("count", 3, "share", 0.5);

        CommandResult result =
                CommandFixture.of(SendCommand.class, NotedEvent.class).when(new SendCommand(noted));

        result.thenEvents(noted);
        assertThatThrownBy(() -> result.thenEvents(new NotedEvent())).hasMessageContaining("cardNumber");
    }

    @Test
    void givenEventsUseTheConvertersAndUpcastersOfTheSetup() {
        CommandFixture fixture = CommandFixture.of(builder -> builder.register(SendCommand.class)
                .converter(Path.class, Path::toString, Path::of)
                .upcast(FiledEvent.class, 1, data -> data));

        fixture.given(new FiledEvent(Path.of("a")))
                .when(new SendCommand(null))
                .thenEvents(new FiledEvent(Path.of("a")));
    }

    /** Sends its event, or else the first one of its history again. */
    static class SendCommand extends BaseCommand {
        private transient BaseEvent event;

        SendCommand() {}

        SendCommand(BaseEvent event) {
            this.event = event;
        }

        @Override
        public String subject() {
            return "sender";
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(
                    event != null ? event : context.history().iterator().next());
        }
    }

    static class NegatedEvent extends BaseEvent {
        public final int amount;

        NegatedEvent(int amount) {
            this.amount = -amount;
        }
    }

    static class NotedEvent extends BaseEvent {
        @Sensitive
        public String cardNumber;

        public Object detail;
        transient String scratch;
        private final List<String> remarks = new ArrayList<>();
    }

    @MessageType(schemaVersion = 2)
    static class FiledEvent extends BaseEvent {
        public final Path path;

        FiledEvent(Path path) {
            this.path = path;
        }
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
