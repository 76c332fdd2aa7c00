package dev.junkfood.ceb.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.faults.Note.Kind;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares what clients were told with what is stored and was delivered. A finding starts with its guarantee. */
final class Checker {
    private final List<Note> notes;
    private final AuditLog audit;
    private final List<EventRecord> events;
    private final List<EventRecord> jobEvents;
    private final Map<String, CommandRecord> commands = new LinkedHashMap<>();
    private final Map<String, List<EventRecord>> eventsByCommand;
    private final List<String> findings = new ArrayList<>();

    /** Reads a log that has come to rest. */
    Checker(List<Note> notes, AuditLog audit) {
        this.notes = notes;
        this.audit = audit;
        this.events = all(audit::events);
        all(audit::commands).forEach(command -> commands.put(command.id(), command));
        audit.unfinishedCommands(CommandStatus.DEAD, 0, Integer.MAX_VALUE)
                .forEach(dead -> commands.putIfAbsent(dead.id(), dead));
        // The records of an ErasureWorkload share only the order and the proof with the jobs'.
        commands.values().removeIf(command -> !command.data().containsKey("job"));
        this.jobEvents =
                events.stream().filter(event -> event.data().containsKey("job")).toList();
        this.eventsByCommand = jobEvents.stream()
                .collect(Collectors.groupingBy(event -> event.commandId().orElseThrow()));
    }

    static boolean isAtRest(Store store) {
        long last = AuditLog.readOnly(store).lastPosition();
        return Stream.of(PendingRow.State.RUNNING, PendingRow.State.QUEUED, PendingRow.State.FINISHED)
                        .allMatch(state -> store.pending().count(state) == 0)
                && last == AuditLog.readOnly(store).lastPosition()
                && store.subscriptions()
                        .find(Workload.SUBSCRIPTION)
                        .filter(row -> row.get("position").equals(last))
                        .isPresent();
    }

    /** The order of one sender's commands is promised only while the server's clock does not step back. */
    List<String> check(VerifyOptions options, boolean steadyServerClock) {
        notes(Kind.WRONG).forEach(note -> findings.add(note.detail()));
        savedFirstAndPerformedOnce();
        allOrNothing();
        toldTheTruth();
        oneOrder();
        oneAtATime();
        theTotalIsConserved();
        scheduledExactlyWhenCommitted();
        deliveredInOrder();
        versionsStarveNothing();
        if (steadyServerClock) {
            sendersKeepTheirOrder();
        }
        tamperingShowsAndSecretsStayOut(options);
        return findings;
    }

    /** For a run in which no node died or stalled: the commands that anything but their own plan interrupted or failed. */
    List<String> harmedByOutages() {
        return commands.values().stream()
                .filter(command -> command.error()
                                .filter(error ->
                                        !error.message().matches("(It broke on|Not with).*|.* cancelled it\\."))
                                .isPresent()
                        || command.attempts() > (Long) command.data().get("failures") + 1)
                .map(command ->
                        "3: an outage ended an attempt of " + command.data().get("job") + ": " + command.error())
                .toList();
    }

    Map<String, Long> tally() {
        return commands.values().stream()
                .collect(Collectors.groupingBy(
                        command -> command.status().toString(), TreeMap::new, Collectors.counting()));
    }

    private void savedFirstAndPerformedOnce() {
        Set<String> performed = new HashSet<>();
        Map<String, Integer> runs = new HashMap<>();
        for (Note note : notes(Kind.PERFORMING)) {
            CommandRecord command = commands.get(note.id());
            expect(command != null, "1: %s was performed, and is not on record", note.key());
            expect(performed.add(note.id()) || note.detail().equals("queued"), "4: %s was performed twice", note.key());
            int run = runs.merge(note.id(), 1, Integer::sum);
            expect(
                    command == null || run <= Math.max(1, command.attempts()),
                    "7: %s ran more often than its record says",
                    note.key());
        }
        Set<Object> effects = new HashSet<>();
        for (CommandRecord command : commands.values()) {
            expect(
                    command.status() != CommandStatus.PERFORMED
                            || effects.add(command.data().get("job")),
                    "4: %s has two effects",
                    command.data().get("job"));
        }
    }

    private void allOrNothing() {
        expect(commands.keySet().containsAll(eventsByCommand.keySet()), "2: an event has no command");
        for (CommandRecord command : commands.values()) {
            List<EventRecord> own = eventsOf(command);
            long planned = command.status() == CommandStatus.PERFORMED
                    ? (Long) command.data().get("events")
                    : 0;
            expect(own.size() == planned, "2: %s is %s with %d events", command.id(), command.status(), own.size());
            expect(
                    own.isEmpty()
                            || own.get(own.size() - 1).position() - own.get(0).position() == own.size() - 1,
                    "5: the events of %s are apart",
                    command.id());
        }
    }

    private void toldTheTruth() {
        for (Note note : notes(Kind.TOLD)) {
            if (!note.detail().matches("unknown|nothing")) {
                CommandRecord command = commands.get(note.id());
                String stored = command == null ? "missing" : command.status() + " " + Workload.ids(eventsOf(command));
                boolean stillToRun = command != null && note.detail().startsWith("queued");
                expect(
                        stillToRun || stored.equals(note.detail()),
                        "3: told \"%s\" of %s, which is \"%s\"",
                        note.detail(),
                        note.key(),
                        stored);
            }
        }
        Set<String> mayBeStored = notes(Kind.TOLD).stream()
                .filter(note -> !note.id().isEmpty())
                .map(Note::key)
                .collect(Collectors.toSet());
        Set<Object> stored = commands.values().stream()
                .map(command -> command.data().get("job"))
                .collect(Collectors.toSet());
        for (Note note : notes(Kind.TOLD)) {
            boolean saidUnsaved = note.detail().equals("nothing")
                    && !note.key().startsWith("shared")
                    && !mayBeStored.contains(note.key());
            expect(
                    !saidUnsaved || !stored.contains(note.key()),
                    "3: told that %s was not saved, but it was",
                    note.key());
        }
    }

    private void oneOrder() {
        for (int i = 0; i < events.size(); i++) {
            expect(
                    events.get(i).position() == i + 1,
                    "5: event %d has position %d",
                    i + 1,
                    events.get(i).position());
        }
        Map<String, Long> reached = new HashMap<>();
        for (Note note : notes(Kind.READ)) {
            long position = positionOf(note, 5);
            expect(position == reached.getOrDefault(note.who(), 0L) + 1, "5: %s skipped to %d", note.who(), position);
            reached.put(note.who(), position);
        }
    }

    private void oneAtATime() {
        Map<String, Long> versions = new HashMap<>();
        Map<String, Long> digests = new HashMap<>();
        Map<String, Long> digestBefore = new HashMap<>();
        for (EventRecord event : jobEvents) {
            event.subject().ifPresent(subject -> {
                expect(
                        event.version() == versions.merge(subject, 1L, Long::sum),
                        "5: version %d of %s is out of order",
                        event.version(),
                        subject);
                long before = digestBefore.computeIfAbsent(
                        event.commandId().orElseThrow() + subject, id -> digests.getOrDefault(subject, 0L));
                expect(
                        event.data().get("seen").equals(before),
                        "6: %s did not see its subject's history",
                        event.data().get("job"));
                digests.put(subject, Workload.DoneEvent.chain(digests.getOrDefault(subject, 0L), event));
            });
        }
    }

    private void theTotalIsConserved() {
        Map<String, Long> balances = new HashMap<>();
        for (EventRecord event : jobEvents) {
            long balance = balances.merge(
                    event.subject().orElse(""), (Long) event.data().get("amount"), Long::sum);
            expect(
                    balance >= -TransferCommand.OPENING_BALANCE,
                    "6: %s overdraws its subject",
                    event.data().get("job"));
        }
        expect(
                balances.values().stream().mapToLong(Long::longValue).sum() == 0,
                "2: the balances come to %s",
                balances);
    }

    private void scheduledExactlyWhenCommitted() {
        Map<String, Long> scheduledBy = commands.values().stream()
                .filter(command -> command.data().get("job").toString().endsWith("/later"))
                .collect(Collectors.groupingBy(command -> command.causationId().orElseThrow(), Collectors.counting()));
        for (CommandRecord command : commands.values()) {
            boolean committed = command.status() == CommandStatus.PERFORMED
                    && Objects.equals(command.data().get("schedules"), true);
            long count = scheduledBy.getOrDefault(command.id(), 0L);
            expect(
                    count == (committed ? 1 : 0),
                    "2: %s is %s, and scheduled %d",
                    command.data().get("job"),
                    command.status(),
                    count);
            for (String id : command.cancels()) {
                List<EventRecord> cancelled = eventsByCommand.getOrDefault(id, List.of());
                expect(
                        cancelled.stream()
                                .allMatch(event -> event.version()
                                        < eventsOf(command).get(0).version()),
                        "6: %s ran after %s cancelled it",
                        id,
                        command.data().get("job"));
            }
        }
    }

    private void deliveredInOrder() {
        long furthest = 0;
        for (Note note : notes(Kind.DELIVERED)) {
            long position = positionOf(note, 7);
            expect(position <= furthest + 1, "7: position %d was delivered before %d", position, furthest + 1);
            furthest = Math.max(furthest, position);
        }
        expect(furthest == events.size(), "7: %d of %d events were delivered", furthest, events.size());
    }

    private void versionsStarveNothing() {
        for (CommandRecord command : commands.values()) {
            expect(
                    command.status() != CommandStatus.DEAD
                            || !command.error().orElseThrow().code().startsWith("UnknownType"),
                    "11: %s is a dead letter for want of a newer node",
                    command.data().get("job"));
        }
    }

    /** A node of 1.0.0 that was left running against the upgrade steps does not see a queued command on several subjects. */
    private boolean isHiddenFromRelease(EventRecord earlier, CommandRecord later) {
        return commands.get(earlier.commandId().orElseThrow()).subjects().size() > 1
                && notes(Kind.PERFORMING).stream()
                        .anyMatch(note ->
                                note.id().equals(later.id()) && note.who().equals(Workload.RELEASE));
    }

    /** Direct commands follow each other in the ledger, and queued ones on a subject in its versions. */
    private void sendersKeepTheirOrder() {
        Map<String, Long> last = new HashMap<>();
        Map<String, EventRecord> lastQueued = new HashMap<>();
        for (Note note : notes(Kind.TOLD)) {
            CommandRecord command = commands.get(note.id());
            if (command == null
                    || note.key().startsWith("shared")
                    || !note.detail().matches("(performed|refused|queued).*")) {
                continue;
            }
            if (command.runAt().isEmpty()) {
                Long before = last.put(note.who(), command.sequence());
                expect(
                        before == null || before < command.sequence(),
                        "5: %s overtook its sender's earlier command",
                        note.key());
            } else {
                for (EventRecord event : eventsOf(command)) {
                    EventRecord before = event.subject()
                            .map(subject -> lastQueued.put(note.who() + " on " + subject, event))
                            .orElse(null);
                    expect(
                            before == null
                                    || before.version() < event.version()
                                    || isHiddenFromRelease(before, command),
                            "7: %s overtook an earlier command in its subject's queue",
                            note.key());
                }
            }
        }
    }

    private void tamperingShowsAndSecretsStayOut(VerifyOptions options) {
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            audit.export(ExportFormat.JSONL, out);
            String export = out.toString(UTF_8);
            expect(!(export + commands.values()).contains(Workload.SECRET), "9: the secret is stored");
            List<String> edited =
                    jobEvents.stream().limit(1).map(EventRecord::id).toList();
            String tampered = export.replaceFirst("\"seen\":", "\"seen\":0,\"was\":");
            List<Problem> problems = AuditLog.verifyExport(new ByteArrayInputStream(tampered.getBytes(UTF_8)), options)
                    .problems();
            expect(
                    problems.stream().map(Problem::id).toList().equals(edited),
                    "8: after an edit to %s, verification found %s",
                    edited,
                    problems);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private long positionOf(Note note, int guarantee) {
        int position = Integer.parseInt(note.key());
        boolean same = position >= 1
                && position <= events.size()
                && events.get(position - 1).id().equals(note.id());
        expect(same, "%d: %s got another event at %d than the log has", guarantee, note.who(), position);
        return position;
    }

    private List<EventRecord> eventsOf(CommandRecord command) {
        return eventsByCommand.getOrDefault(command.id(), List.of());
    }

    private List<Note> notes(Kind kind) {
        return notes.stream().filter(note -> note.kind() == kind).toList();
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
    private void expect(boolean holds, String finding, Object... values) {
        if (!holds) {
            findings.add(String.format(finding, values));
        }
    }

    private static <T> List<T> all(Function<AuditQuery, Listing<T>> list) {
        List<T> all = new ArrayList<>();
        for (Listing<T> page = list.apply(AuditQuery.all());
                !page.items().isEmpty();
                page = list.apply(AuditQuery.all().after(page.next()).limit(2000))) {
            all.addAll(page.items());
        }
        return all;
    }
}
