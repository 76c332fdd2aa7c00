package dev.junkfood.ceb.internal.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.internal.message.ApiErrors;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.message.SizeLimits;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the record of a command that is about to be saved, and refuses one that is past a limit. */
public final class CommandRecords {
    private static final int LONGEST_SUBJECT = 512;

    private final Messages messages;
    private final SizeLimits limits;
    private final ApiErrors errors;

    public CommandRecords(Messages messages, SizeLimits limits, ApiErrors errors) {
        this.messages = messages;
        this.limits = limits;
        this.errors = errors;
    }

    void checkSubject(CommandRequest request) {
        String name = request.type().name;
        if (request.subject() != null) {
            try {
                Metadata.checked("subject of " + name, request.subject(), LONGEST_SUBJECT);
            } catch (IllegalArgumentException e) {
                throw errors.invalidSubject(String.valueOf(e.getMessage()));
            }
        } else if (request.metadata().expectedVersion() != null) {
            throw errors.invalidSubject(
                    "The command " + name
                            + " names no subject, so it has no version to expect. Implement OnSubjects or override subject(), or leave the version out.");
        }
    }

    /** Returns the record of a queued command if there is a due time, and otherwise of a running one. */
    CommandRecord of(CommandRequest request, @Nullable Instant due) {
        MessageClass<Object> type = request.type();
        CommandRecord cause = request.parent() == null ? null : request.parent().command();
        Metadata metadata =
                cause == null ? request.metadata() : request.metadata().under(cause);
        Map<String, Object> record = messages.newRecord(type.name, type.schemaVersion, metadata)
                .put("causation_id", metadata.causationId())
                .put("subject", request.subject())
                .put("expected_version", metadata.expectedVersion())
                .put("run_at", due)
                .put("status", (due == null ? CommandStatus.RUNNING : CommandStatus.QUEUED).toString())
                .put("data", type.mapper.data(request.command()))
                .build();
        limits.checkCommand(type.name, Fields.bytes(record));
        return new CommandRecord(record);
    }

    /** Returns the data with its sensitive values, to be encrypted for the queue. */
    Map<String, Object> dataWithSecrets(CommandRequest request) {
        Map<String, Object> data = request.type().mapper.dataWithSecrets(request.command());
        limits.checkCommand(request.type().name, JsonWriter.json(data).getBytes(UTF_8).length);
        return data;
    }
}
