package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Accounts.NoteCommand;
import dev.junkfood.ceb.store.InMemoryStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HandlersTest {
    private final BusBuilder builder = Bus.builder(new InMemoryStore()).steppedByHand();
    private final List<Object> performed = new ArrayList<>();

    sealed interface DoorCommand extends Command {}

    record Knock() implements DoorCommand {}

    sealed interface LockCommand extends DoorCommand {}

    record Lock() implements LockCommand {}

    non-sealed interface Extension extends DoorCommand {}

    record Both() implements Command, Event {}

    record Recorder(List<Object> performed) implements CommandHandler<DoorCommand> {
        @Override
        public void perform(DoorCommand command, CommandContext context) {
            performed.add(command);
        }
    }

    @Test
    void aCommandWithNoHandlerFailsTheBuild() {
        builder.register(DoorCommand.class).handle(Knock.class, new Recorder(performed));

        assertThatThrownBy(builder::build)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("HandlersTest$Lock has no handler", "handle(Lock.class, ...)");
    }

    @Test
    void aCommandWithTwoHandlersFailsTheBuildAndBothAreNamed() {
        builder.handle(DoorCommand.class, new Recorder(performed)).handle(Lock.class, (lock, context) -> {});

        assertThatThrownBy(builder::build)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(
                        "$Lock has 2 handlers",
                        "Recorder for DoorCommand",
                        "a lambda in " + getClass().getName(),
                        "Keep one");
    }

    @Test
    void aBaseCommandCannotHaveAHandlerBesideItsPerformMethod() {
        builder.handle(NoteCommand.class, (note, context) -> {});

        assertThatThrownBy(builder::build)
                .hasMessageContainingAll("NoteCommand has its own perform", "Remove the handler");
    }

    @Test
    void aSealedTypeIsHandledAndDelayedAtAnyDepth() {
        try (Bus bus = builder.handle(DoorCommand.class, new Recorder(performed))
                .delay(LockCommand.class)
                .build()) {
            assertThat(bus.sendCommand(new Lock()).status()).isEqualTo(Outcome.Status.QUEUED);
            assertThat(bus.sendCommand("knock", Map.of()).status()).isEqualTo(Outcome.Status.PERFORMED);
            bus.step();
        }

        assertThat(performed).containsExactly(new Knock(), new Lock());
    }

    @Test
    void aTypeThatCannotBeOneMessageIsRefused() {
        assertThatThrownBy(() -> builder.register(Both.class)).hasMessageContaining("both a command and an event");
        assertThatThrownBy(() ->
                        builder.handle(Extension.class, new Recorder(performed)).build())
                .hasMessageContainingAll("Extension", "Use a concrete class or record");
    }

    @Test
    void aBuildersOwnHandlerReplacesOneThatItCopied() {
        BusBuilder application = Bus.builder(new InMemoryStore()).handle(DoorCommand.class, new Recorder(performed));

        try (Bus bus = builder.registerFrom(application)
                .handle(Lock.class, (lock, context) -> performed.add("own"))
                .build()) {
            bus.sendCommand(new Knock());
            bus.sendCommand(new Lock());
        }

        assertThat(performed).containsExactly(new Knock(), "own");
    }
}
