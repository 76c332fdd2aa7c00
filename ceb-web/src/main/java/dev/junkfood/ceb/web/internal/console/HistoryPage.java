package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.web.internal.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands and events of one subject, or of one correlation id, from the beginning. */
record HistoryPage(
        String noun, String name, String about, @Nullable Chain chain, List<Part> parts) {
    private static final int ROWS = 100;
    private static final int MOST_UNFINISHED = 1_000;

    record Part(
            String heading,
            Row.@Nullable Table table,
            String none,
            @Nullable Link more) {}

    static View subject(AuditLog log, String subject) {
        AuditQuery query = AuditQuery.all().subject(subject).limit(ROWS);
        Map<String, String> filter = Map.of("subject", subject);
        List<Part> parts = new ArrayList<>(
                List.of(part("events", log.events(query), filter), part("commands", log.commands(query), filter)));
        unfinishedPart(unfinished(log, command -> command.subjects().contains(subject)))
                .ifPresent(parts::add);
        return view(new HistoryPage(
                "Subject",
                subject,
                "Its history in version order, and every command that was sent to it.",
                null,
                parts));
    }

    static View correlation(AuditLog log, String id) {
        AuditQuery query = AuditQuery.all().correlationId(id).limit(ROWS);
        Map<String, String> filter = Map.of("correlation_id", id);
        Listing<CommandRecord> commands = log.commands(query);
        Listing<EventRecord> events = log.events(query);
        List<CommandRecord> unfinished =
                unfinished(log, command -> command.correlationId().equals(id));
        List<MessageRecord> all = Stream.of(events.items(), commands.items(), unfinished)
                .<MessageRecord>flatMap(List::stream)
                .toList();
        List<Part> parts = new ArrayList<>(List.of(part("commands", commands, filter), part("events", events, filter)));
        unfinishedPart(unfinished).ifPresent(parts::add);
        return view(new HistoryPage(
                "Correlation id",
                id,
                "Everything that came of one request.",
                all.isEmpty() ? null : Chain.of(all),
                parts));
    }

    private static View view(HistoryPage page) {
        return new View("history", View.Section.TIMELINE, page.name(), page);
    }

    private static Part part(String kind, Listing<? extends MessageRecord> listing, Map<String, String> filter) {
        Map<String, String> rest = new HashMap<>(filter);
        rest.putAll(Map.of("kind", kind, "order", "oldest", "after", Long.toString(listing.next())));
        return new Part(
                kind.equals("events") ? "Events" : "Commands",
                Row.Table.of(listing.items()),
                "No " + kind + " are on record for it. Names and ids must match exactly.",
                listing.items().size() < ROWS ? null : Link.to("Later " + kind, Link.timeline(rest)));
    }

    /** No index finds unfinished commands by these fields, so only the front of each list is searched. */
    private static List<CommandRecord> unfinished(AuditLog log, Predicate<CommandRecord> belongs) {
        return Query.statuses(false).stream()
                .flatMap(status -> log.unfinishedCommands(status, 0, MOST_UNFINISHED).stream())
                .filter(belongs)
                .limit(ROWS)
                .toList();
    }

    private static Optional<Part> unfinishedPart(List<CommandRecord> found) {
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(new Part("Not finished", Row.Table.of(found), "", Link.to("Queue", "queue")));
    }
}
