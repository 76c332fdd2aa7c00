package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A command or an event, as one line of a table.
 *
 * @param badge a command's status, or an event's position
 * @param tone the badge's style
 */
record Row(
        String time,
        String badge,
        String tone,
        Link target,
        List<Link> subjects,
        String version,
        @Nullable Link origin,
        String detail) {
    /** Rows under their headings. */
    record Table(String firstHeading, String noun, List<Row> rows) {
        static @Nullable Table of(List<? extends MessageRecord> records) {
            if (records.isEmpty()) {
                return null;
            }
            List<Row> rows = records.stream().map(Row::of).toList();
            return records.get(0) instanceof CommandRecord
                    ? new Table("Outcome", "Command", rows)
                    : new Table("Position", "Event", rows);
        }
    }

    /** A damaged record must not hide its neighbours. */
    static Row of(MessageRecord record) {
        try {
            return record instanceof CommandRecord command ? of(command) : of((EventRecord) record);
        } catch (DamagedRecordException damage) {
            return new Row(
                    "",
                    "damaged",
                    "failed",
                    Link.to(damage.id(), "verify"),
                    List.of(),
                    "",
                    null,
                    String.valueOf(damage.getMessage()));
        }
    }

    private static Row of(CommandRecord command) {
        String status = command.status().toString();
        String detail = command.error()
                .filter(any -> command.status() != CommandStatus.PERFORMED)
                .map(Formats::reason)
                .orElseGet(() -> Formats.summary(command.data()));
        return of(command, status, status, Link.command(command.type(), command.id()), "", detail);
    }

    private static Row of(EventRecord event) {
        String version = event.version() == 0 ? "" : "v" + event.version();
        return of(
                event,
                event.position() == 0 ? "new" : "#" + event.position(),
                "event",
                Link.event(event.type(), event.id()),
                version,
                Formats.summary(event.data()));
    }

    private static Row of(MessageRecord record, String badge, String tone, Link target, String version, String detail) {
        return new Row(
                Formats.time(record.createdAt()),
                badge,
                tone,
                target,
                record.subjects().stream().map(Link::subject).toList(),
                version,
                record.origin().map(Link::origin).orElse(null),
                detail);
    }
}
