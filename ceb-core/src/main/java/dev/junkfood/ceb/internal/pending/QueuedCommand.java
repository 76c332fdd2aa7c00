package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.CommandRecord;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A command that is to wait for a worker.
 *
 * @param sealed its data with the sensitive values, encrypted; null if it has none
 */
public record QueuedCommand(CommandRecord record, @Nullable String sealed) {
    static QueuedCommand read(Map<String, Object> fields) {
        return new QueuedCommand(
                new CommandRecord(Documents.document(fields, "command")),
                fields.get("sealed") instanceof String sealed ? sealed : null);
    }

    public Instant due() {
        return record.runAt().orElseThrow();
    }

    public Map<String, Object> fields() {
        return Fields.copyOf(Map.of("command", record.fields()))
                .put("sealed", sealed)
                .build();
    }
}
