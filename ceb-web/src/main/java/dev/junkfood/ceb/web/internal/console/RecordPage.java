package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.web.HttpException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One command with its outcome and events, or one event with its command. */
record RecordPage(
        String noun,
        Row row,
        String error,
        List<Fact> facts,
        List<Formats.Entry> data,
        String relatedHeading,
        Row.@Nullable Table table,
        String noneRelated,
        String json) {
    /** A fact that is a link if it has an address. */
    record Fact(String name, String value, String href) {}

    static View command(AuditLog log, String id) {
        CommandReport report = log.command(id).orElseThrow(() -> missing("command", id));
        CommandRecord command = report.command();
        List<Fact> facts = facts(command);
        command.causationId()
                .ifPresent(cause -> facts.add(fact(
                        "Sent by",
                        log.event(cause).isPresent() ? Link.event(cause, cause) : Link.command(cause, cause))));
        command.expectedVersions()
                .forEach((subject, version) -> facts.add(new Fact(
                        "Expected version", version + (command.subjects().size() > 1 ? " of " + subject : ""), "")));
        command.scheduled().forEach(scheduled -> facts.add(fact("Scheduled", Link.command(scheduled, scheduled))));
        command.cancels().forEach(cancelled -> facts.add(fact("Asked to cancel", Link.command(cancelled, cancelled))));
        command.runAt().ifPresent(time -> {
            facts.add(new Fact("Queued for", time.toString(), command.status().isFinished() ? "" : "queue"));
            facts.add(new Fact("Attempts", Formats.number(command.attempts()), ""));
        });
        String error = command.error()
                .map(reason -> (command.status() == CommandStatus.PERFORMED ? "An earlier attempt failed. " : "")
                        + Formats.reason(reason))
                .orElse("");
        String none = command.status().isFinished()
                ? "This command left no events."
                : "No events yet: this command has not finished.";
        return view(new RecordPage(
                "Command",
                Row.of(command),
                error,
                facts,
                Formats.entries(command.data()),
                "Events",
                Row.Table.of(report.events()),
                none,
                command.toJson()));
    }

    static View event(AuditLog log, String id) {
        EventRecord event = log.event(id).orElseThrow(() -> missing("event", id));
        List<Fact> facts = facts(event);
        if (event.version() > 0) {
            facts.add(new Fact("Version", Formats.number(event.version()), ""));
        }
        List<CommandRecord> command =
                log.commandOf(event).map(CommandReport::command).stream().toList();
        String none = event.commandId().isEmpty()
                ? "This event was sent outside any command."
                : "Its command is missing. Verify the log.";
        return view(new RecordPage(
                "Event",
                Row.of(event),
                "",
                facts,
                Formats.entries(event.data()),
                "Command",
                Row.Table.of(command),
                none,
                event.toJson()));
    }

    private static View view(RecordPage page) {
        return new View("record", View.Section.TIMELINE, page.row().target().label(), page);
    }

    private static List<Fact> facts(MessageRecord record) {
        List<Fact> facts = new ArrayList<>();
        facts.add(record.origin()
                .map(origin -> fact("Origin", Link.origin(origin)))
                .orElse(new Fact("Origin", "not given", "")));
        facts.add(new Fact("Sent at", record.createdAt().toString(), ""));
        record.subjects().forEach(subject -> facts.add(fact("Subject", Link.subject(subject))));
        facts.add(fact("Correlation id", Link.correlation(record.correlationId())));
        facts.add(new Fact("Id", record.id(), ""));
        if (!record.erasedFields().isEmpty()) {
            facts.add(new Fact("Erased", Formats.fields(record.erasedFields()), ""));
        }
        facts.add(new Fact(
                "Ledger page", record.page() == 0 ? "not in the ledger yet" : Formats.number(record.page()), ""));
        return facts;
    }

    private static Fact fact(String name, Link link) {
        return new Fact(name, link.label(), link.href());
    }

    private static HttpException missing(String noun, String id) {
        return new HttpException(404, "NotFound", "No " + noun + " has the id \"" + id + "\".");
    }
}
