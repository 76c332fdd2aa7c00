package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.store.InMemoryStore;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class InvalidSubjectTest {
    static final class TouchCommand extends BaseCommand {
        public String about;

        @Override
        public String subject() {
            return about;
        }

        @Override
        public void perform(CommandContext context) {}
    }

    static final class RelayCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            context.sendCommand("touch", Map.of("about", " "));
        }
    }

    private final Bus bus = Bus.builder(new InMemoryStore())
            .register(TouchCommand.class, RelayCommand.class)
            .steppedByHand()
            .build();

    @AfterEach
    void close() {
        bus.close();
    }

    @Test
    void aSubjectThatCannotBeUsedIsToldApartFromAFailureAndSavesNothing() {
        assertThatThrownBy(() -> bus.sendCommand("touch", Map.of("about", "x".repeat(513))))
                .isInstanceOf(InvalidSubjectException.class);
        assertThatThrownBy(() -> bus.sendCommand(
                        "touch", Map.of(), SendOptions.defaults().withExpectedVersion(1)))
                .isInstanceOf(InvalidSubjectException.class);
        assertThat(bus.audit().commands(AuditQuery.all()).items()).isEmpty();
    }

    @Test
    void aNestedSendsBadSubjectIsItsParentsFailure() {
        assertThatThrownBy(() -> bus.sendCommand(new RelayCommand())).isInstanceOf(CommandFailedException.class);
    }
}
