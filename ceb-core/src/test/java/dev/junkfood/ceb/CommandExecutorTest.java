package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.junkfood.ceb.store.InMemoryStore;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class CommandExecutorTest {
    @Test
    void anExecutorThatCancelsADelayIsWarnedOf() {
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        ch.qos.logback.classic.Logger log = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Bus.class);
        log.setLevel(ch.qos.logback.classic.Level.WARN);
        lines.start();
        log.addAppender(lines);
        BusBuilder builder = Bus.builder(new InMemoryStore())
                .steppedByHand()
                .commandExecutor((command, options) -> Outcome.invalid(command, List.of()));
        try {
            builder.build().close();
            assertThat(lines.list).isEmpty();

            builder.delayAll().build().close();
        } finally {
            log.detachAppender(lines);
            log.setLevel(null);
        }

        assertThat(lines.list).singleElement().asString().contains("delay(...)", "no effect", "interceptCommands");
    }
}
