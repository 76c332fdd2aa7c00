package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.web.internal.Query;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dead letters, and the commands that wait or run. */
record QueuePage(String notice, List<Part> parts) {
    private static final int ROWS = 25;

    record Part(
            String heading,
            String count,
            String tone,
            List<StuckItem> items,
            String none,
            @Nullable Link more) {}

    static View of(Bus bus, Query query, boolean mayChange) {
        int skip = (int) query.number("after", 0, Integer.MAX_VALUE - ROWS, 0);
        List<CommandStatus> shown = query.status(false)
                .map(List::of)
                .orElse(List.of(CommandStatus.DEAD, CommandStatus.QUEUED, CommandStatus.RUNNING));
        List<Part> parts =
                shown.stream().map(status -> part(bus, status, skip, mayChange)).toList();
        return new View("queue", View.Section.QUEUE, "Queue", new QueuePage(Action.notice(query), parts));
    }

    private static Part part(Bus bus, CommandStatus status, int skip, boolean mayChange) {
        List<CommandRecord> found = bus.audit().unfinishedCommands(status, skip, ROWS + 1);
        List<Action.Button> buttons = switch (status) {
            case DEAD -> Action.buttons(mayChange, Action.RETRY, Action.DISCARD);
            case QUEUED -> Action.buttons(mayChange, Action.CANCEL);
            default -> Action.buttons(mayChange, Action.INTERRUPT);
        };
        List<StuckItem> items = found.stream()
                .limit(ROWS)
                .map(command -> item(command, buttons))
                .toList();
        Link more = found.size() > ROWS ? Link.to("More", "queue?status=" + status + "&after=" + (skip + ROWS)) : null;
        String tone = items.isEmpty() ? "event" : status.toString();
        return switch (status) {
            case DEAD ->
                new Part(
                        "Dead letters",
                        Formats.number(bus.queue().deadLetterCount()),
                        tone,
                        items,
                        "None. A queued command that fails its last attempt waits here, to be retried or discarded.",
                        more);
            case QUEUED ->
                new Part(
                        "Queued",
                        Formats.number(bus.queue().size()),
                        tone,
                        items,
                        "Nothing is waiting. Delayed commands show here until a worker takes them.",
                        more);
            default -> new Part("Running", "", tone, items, "No command is being performed at this moment.", more);
        };
    }

    private static StuckItem item(CommandRecord command, List<Action.Button> buttons) {
        String about = Stream.of(
                        Optional.of(String.join(", ", command.subjects())).filter(subjects -> !subjects.isEmpty()),
                        command.origin().map(origin -> "from " + origin),
                        Optional.of("sent " + Formats.time(command.createdAt())),
                        command.runAt().filter(any -> command.attempts() == 0).map(time -> "due " + Formats.time(time)),
                        Optional.of(Formats.count(command.attempts(), "attempt"))
                                .filter(any -> command.attempts() > 0))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" · "));
        return new StuckItem(
                Link.command(command.type(), command.id()),
                about,
                command.error().map(Formats::reason).orElse(""),
                "queue",
                buttons,
                command.id(),
                "");
    }
}
