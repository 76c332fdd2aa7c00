package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.store.InMemoryStore;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class RunningIdTest {
    private static final SendOptions FIRST = SendOptions.defaults().withId("first");

    static final class HoldCommand extends BaseCommand {
        @Override
        public String subject() {
            return "held";
        }

        @Override
        public void perform(CommandContext context) {
            CompletableFuture.runAsync(context.service(Runnable.class)).join();
        }
    }

    @Test
    void anIdThatHoldsItsOwnSubjectIsStillRunningAndAnyOtherFindsItBusy() {
        AtomicReference<Bus> own = new AtomicReference<>();
        Runnable meanwhile = () -> {
            assertThatThrownBy(() -> own.get().sendCommand(new HoldCommand(), FIRST))
                    .isInstanceOf(StillRunningException.class);
            assertThatThrownBy(() -> own.get().sendCommand(new HoldCommand(), FIRST.withId("second")))
                    .isInstanceOf(SubjectBusyException.class);
        };
        try (Bus bus = Bus.builder(new InMemoryStore())
                .register(HoldCommand.class)
                .service(Runnable.class, meanwhile)
                .subjectWait(Duration.ZERO)
                .build()) {
            own.set(bus);

            assertThat(bus.sendCommand(new HoldCommand(), FIRST).status()).isEqualTo(Outcome.Status.PERFORMED);
        }
    }
}
