package dev.junkfood.ceb.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.store.InMemoryStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExportOrderTest {
    public static final class PairCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new HalfEvent());
            context.sendEvent(new HalfEvent());
        }
    }

    public static final class HalfEvent extends BaseEvent {}

    @Test
    void swappingAnyTwoRecordsOfOnePageIsAMove() throws IOException {
        ByteArrayOutputStream export = new ByteArrayOutputStream();
        try (Bus bus = Bus.builder(new InMemoryStore())
                .register(PairCommand.class, HalfEvent.class)
                .steppedByHand()
                .build()) {
            bus.sendCommand(new PairCommand());
            bus.sendCommand(new PairCommand());
            bus.audit().export(ExportFormat.JSONL, export);
        }
        List<String> lines = export.toString(UTF_8).lines().toList();
        assertThat(lines)
                .as("a page, two commands, four events and the closing line")
                .hasSize(8);
        assertThat(verify(lines)).isEmpty();

        for (int first = 1; first <= 6; first++) {
            for (int second = first + 1; second <= 6; second++) {
                List<String> swapped = new ArrayList<>(lines);
                Collections.swap(swapped, first, second);
                String early = lines.get(first);
                assertThat(verify(swapped))
                        .allMatch(problem -> problem.change() == Problem.Change.MOVED)
                        .anyMatch(problem -> early.contains("\"_id\":\"" + problem.id() + "\""));
            }
        }
    }

    private static List<Problem> verify(List<String> lines) throws IOException {
        return AuditLog.verifyExport(
                        new ByteArrayInputStream(String.join("\n", lines).getBytes(UTF_8)), VerifyOptions.defaults())
                .problems();
    }
}
