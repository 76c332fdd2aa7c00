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
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the record of a command that is about to be saved, and refuses one that is past a limit. */
public final class CommandRecords {
    private static final int LONGEST_SUBJECT = 512;
    private static final int MOST_SUBJECTS = 32;

    private final Messages messages;
    private final SizeLimits limits;
    private final ApiErrors errors;

    public CommandRecords(Messages messages, SizeLimits limits, ApiErrors errors) {
        this.messages = messages;
        this.limits = limits;
        this.errors = errors;
    }

    void checkSubjects(CommandRequest request) {
        String name = request.type().name;
        List<String> subjects = request.subjects();
        try {
            subjects.forEach(subject -> Metadata.checked("subject of " + name, subject, LONGEST_SUBJECT));
        } catch (IllegalArgumentException e) {
            throw errors.invalidSubject(String.valueOf(e.getMessage()));
        }
        if (subjects.size() > MOST_SUBJECTS) {
            throw errors.invalidSubject("The command " + name + " names " + subjects.size()
                    + " subjects, and the limit is " + MOST_SUBJECTS + ". Split the work over several commands.");
        } else if (request.metadata().expectedVersion() != null && subjects.isEmpty()) {
            throw errors.invalidSubject(
                    "The command " + name
                            + " names no subject, so it has no version to expect. Override subject(), or leave the version out.");
        } else if (request.metadata().expectedVersion() != null
                && (subjects.size() > 1
                        || !request.metadata().expectedVersions().isEmpty())) {
            throw errors.invalidSubject(
                    "The command " + name + " is on " + subjects
                            + ", and an expected version does not say which subject it is for. Name the subject with each version.");
        }
        for (String subject : request.metadata().expectedVersions().keySet()) {
            if (!subjects.contains(subject)) {
                throw errors.invalidSubject("A version is expected of \"" + subject + "\", but the command " + name
                        + " is on " + subjects + ". Name one of those.");
            }
        }
    }

    /** Returns the record of a queued command if there is a due time, and otherwise of a running one. */
    CommandRecord of(CommandRequest request, @Nullable Instant due) {
        MessageClass<Object> type = request.type();
        CommandRecord cause = request.parent() == null ? null : request.parent().command();
        Metadata metadata =
                cause == null ? request.metadata() : request.metadata().under(cause);
        List<String> subjects = request.subjects();
        Map<String, Long> expected = metadata.expectedVersions();
        Fields fields = messages.newRecord(type.name, type.schemaVersion, metadata)
                .put("causation_id", metadata.causationId())
                .put("subject", Fields.oneOrList(subjects))
                .put(
                        "expected_version",
                        subjects.size() == 1 && !expected.isEmpty()
                                ? expected.get(subjects.get(0))
                                : metadata.expectedVersion())
                .put("expected_versions", subjects.size() > 1 && !expected.isEmpty() ? expected : null)
                .put("run_at", due)
                .put("status", (due == null ? CommandStatus.RUNNING : CommandStatus.QUEUED).toString());
        Map<String, Object> record =
                type.mapper.commandData(request.command()).putInto(fields).build();
        if (request.parent() != null) {
            request.parent().addPersonalValues(record);
        }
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
