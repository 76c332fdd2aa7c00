package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.web.internal.Query;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Commands or events, filtered and paged, under a chart. */
record TimelinePage(
        String kind,
        List<Link> kinds,
        List<Input> inputs,
        List<Choice> choices,
        boolean filtered,
        String clear,
        @Nullable Chart chart,
        Row.@Nullable Table table,
        @Nullable Link first,
        @Nullable Link more) {
    static final List<String> PARAMETERS =
            Stream.concat(Stream.of("kind"), Query.FILTERS.stream()).toList();

    private static final int ROWS = 50;

    record Input(String name, String label, String type, String value) {}

    record Choice(String name, String label, List<Link> options) {}

    static View of(AuditLog log, Query query) {
        String kind = query.choice("kind", List.of("commands", "events")).orElse("commands");
        boolean commands = kind.equals("commands");
        Map<String, String> given = new HashMap<>();
        PARAMETERS.forEach(name -> query.text(name).ifPresent(value -> given.put(name, value)));
        given.remove("after");

        AuditQuery matching = query.matching(commands ? RecordKind.COMMAND : RecordKind.EVENT);
        boolean newestFirst = query.newestFirst(true);
        long after = query.number("after", 0, Long.MAX_VALUE, 0);
        int limit = (int) query.number("limit", 1, 1000, ROWS);
        AuditQuery paged =
                (newestFirst ? matching.newestFirst() : matching).after(after).limit(limit);
        Function<AuditQuery, Listing<? extends MessageRecord>> list = commands ? log::commands : log::events;
        Listing<? extends MessageRecord> listing = list.apply(paged);
        boolean more = !listing.items().isEmpty()
                && !list.apply(paged.after(listing.next()).limit(1)).items().isEmpty();

        return new View(
                "timeline",
                View.Section.TIMELINE,
                "Timeline",
                new TimelinePage(
                        kind,
                        List.of(
                                new Link("Commands", with(given, Map.of("kind", "", "type", "")), commands),
                                new Link(
                                        "Events",
                                        with(given, Map.of("kind", "events", "type", "", "status", "")),
                                        !commands)),
                        inputs(query),
                        choices(query, commands),
                        given.keySet().stream()
                                .anyMatch(name ->
                                        !List.of("kind", "order", "limit").contains(name)),
                        Link.timeline(Map.of("kind", commands ? "" : kind)),
                        commands
                                ? Chart.of(log, matching, status -> with(given, Map.of("status", status.toString())))
                                : null,
                        Row.Table.of(listing.items()),
                        after == 0 ? null : Link.to(newestFirst ? "Newest" : "Oldest", Link.timeline(given)),
                        more
                                ? Link.to(
                                        newestFirst ? "Older" : "Newer",
                                        with(given, Map.of("after", Long.toString(listing.next()))))
                                : null));
    }

    private static List<Input> inputs(Query query) {
        BiFunction<String, String, Input> text =
                (name, label) -> new Input(name, label, "text", query.text(name).orElse(""));
        BiFunction<String, String, Input> time = (name, label) -> new Input(
                name,
                label,
                "datetime-local",
                query.time(name)
                        .map(instant -> LocalDateTime.ofInstant(instant, ZoneOffset.UTC)
                                .truncatedTo(ChronoUnit.MILLIS)
                                .toString())
                        .orElse(""));
        return List.of(
                text.apply("type", "Type"),
                text.apply("origin", "Origin"),
                text.apply("subject", "Subject"),
                text.apply("correlation_id", "Correlation id"),
                time.apply("from", "From (UTC)"),
                time.apply("until", "Until (UTC)"));
    }

    private static List<Choice> choices(Query query, boolean commands) {
        boolean newestFirst = query.newestFirst(true);
        Choice order = new Choice(
                "order",
                "Order",
                List.of(
                        new Link("Newest first", "newest", newestFirst),
                        new Link("Oldest first", "oldest", !newestFirst)));
        List<Link> outcomes = new ArrayList<>(List.of(Link.to("Any", "")));
        for (CommandStatus status : Query.statuses(true)) {
            outcomes.add(new Link(
                    status.toString(), status.toString(), query.status(true).equals(Optional.of(status))));
        }
        return commands ? List.of(new Choice("status", "Outcome", outcomes), order) : List.of(order);
    }

    private static String with(Map<String, String> given, Map<String, String> changes) {
        Map<String, String> filters = new HashMap<>(given);
        filters.putAll(changes);
        return Link.timeline(filters);
    }
}
