package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.Signer;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRow.State;
import dev.junkfood.ceb.store.Reason;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Makes each state of a row from the one before. Every state has a new token and a new signature. */
public final class RowFactory {
    private final Host host;
    private final StoreClock clock;
    private final Signer signer;
    private final Duration lease;
    private final RetryPolicy retries;
    private final String writer;
    private final AtomicLong serials = new AtomicLong();

    public RowFactory(Host host, StoreClock clock, Signer signer, Duration lease, RetryPolicy retries) {
        this.host = host;
        this.clock = clock;
        this.signer = signer;
        this.lease = lease;
        this.retries = retries;
        this.writer = HexFormat.of().toHexDigits(host.uniqueLong()) + "-";
    }

    public String newToken() {
        return writer + serials.incrementAndGet();
    }

    public Instant now() {
        return clock.now();
    }

    public Instant leaseEnd() {
        return clock.now().plusMillis(lease.toMillis());
    }

    /** A command that is about to be performed, with all its subjects or else only the first in sorted order. */
    PendingRow running(CommandRecord command, boolean allLocks) {
        List<String> subjects = command.subjects();
        return seal(
                start(command)
                        .put("lock", lock(subjects, allLocks ? subjects.size() : 1))
                        .put("wake_at", leaseEnd()),
                State.RUNNING);
    }

    PendingRow withNextLock(PendingRow running) {
        return seal(
                Fields.copyOf(running.fields())
                        .put("lock", lock(running.subjects(), running.locks().size() + 1)),
                State.RUNNING);
    }

    /** Returns the value of {@code lock} for a row that holds all its subjects. */
    public static @Nullable Object lockOf(PendingRow row) {
        return lock(row.subjects(), row.subjects().size());
    }

    /**
     * Returns whether a finished row holds its subjects until it is sequenced and deleted. Then no other command, on a node of
     * any release, reads a history that lacks its events, or starts before its cancels are applied.
     */
    public static boolean keepsLock(PendingRow finished) {
        // Precaution: hold the subjects until the commit is applied.
        boolean keeps = Scheduling.isNeededBy(finished)
                || (finished.subjects().size() > 1 && finished.fields().containsKey("events"));
        return keeps;
    }

    /** An id that is reserved for an event sent outside any command. */
    public PendingRow reserved(String eventId) {
        return seal(Fields.withId(eventId).put("wake_at", leaseEnd()), State.RUNNING);
    }

    PendingRow queued(QueuedCommand command) {
        return seal(placeInQueue(start(command.record()).put("sealed", command.sealed()), command.due()), State.QUEUED);
    }

    public PendingRow claimed(PendingRow queued) {
        CommandRecord command = queued.command().orElseThrow();
        return seal(
                Fields.copyOf(queued.fields())
                        .put(
                                "command",
                                withStatus(command, CommandStatus.RUNNING)
                                        .put("attempts", command.attempts() + 1L)
                                        .build())
                        .put("lock", lockOf(queued))
                        .put("wake_at", leaseEnd()),
                State.RUNNING);
    }

    /** A claimed row back in its place, as if it had not been claimed. */
    public PendingRow unclaimed(PendingRow claimed) {
        CommandRecord command = claimed.command().orElseThrow();
        Long attempts = command.attempts() > 1 ? command.attempts() - 1L : null;
        return seal(
                Fields.copyOf(claimed.fields())
                        .put(
                                "command",
                                withStatus(command, CommandStatus.QUEUED)
                                        .put("attempts", attempts)
                                        .build())
                        .put("wake_at", claimed.dueAt().orElseThrow())
                        .remove("lock"),
                State.QUEUED);
    }

    /** The same lease, longer. The token stays, so that its holder's commit still matches. */
    PendingRow renewed(PendingRow running) {
        return new PendingRow(
                Fields.copyOf(running.fields()).put("wake_at", leaseEnd()).build());
    }

    /** A claim whose attempt failed: back in its place in the queue, or a dead letter if that was the last attempt. */
    public PendingRow failedAttempt(PendingRow claimed, Reason error, boolean backOff) {
        CommandRecord command = claimed.command().orElseThrow();
        long before = Documents.number(claimed.fields(), "attempts_before");
        int failures = (int) (command.attempts() - before);
        boolean dead = failures >= retries.attempts();
        long wait =
                dead || !backOff ? 0 : host.jittered(retries.waitAfter(failures).toMillis());
        Fields next = withStatus(command, dead ? CommandStatus.DEAD : CommandStatus.QUEUED)
                .putError(error.code(), error.message());
        return seal(
                Fields.copyOf(claimed.fields())
                        .put("command", next.build())
                        .put("wake_at", clock.now().plusMillis(wait))
                        .remove("lock"),
                dead ? State.DEAD : State.QUEUED);
    }

    /** A claim that ended through no fault of the command's: back in its place, with the attempt not counted against it. */
    public PendingRow putBack(PendingRow claimed, Reason why) {
        Fields command = withStatus(claimed.command().orElseThrow(), CommandStatus.QUEUED)
                .putError(why.code(), why.message());
        return seal(
                Fields.copyOf(claimed.fields())
                        .put("command", command.build())
                        .put("attempts_before", Documents.number(claimed.fields(), "attempts_before") + 1)
                        .put("wake_at", claimed.dueAt().orElseThrow())
                        .remove("lock"),
                State.QUEUED);
    }

    /** A row that was set aside, under this node's signature. It is given as it was before. */
    public PendingRow restored(PendingRow original) {
        return seal(Fields.copyOf(original.fields()).remove("signature", "stamp", "stamped_at"), original.state());
    }

    /** A dead letter at the back of the queue, with a new set of attempts. */
    public PendingRow revived(PendingRow dead, Instant now) {
        CommandRecord command = dead.command().orElseThrow();
        Fields row = Fields.copyOf(dead.fields())
                .put("command", withStatus(command, CommandStatus.QUEUED).build())
                .put("attempts_before", (long) command.attempts())
                .put("retries", Documents.number(dead.fields(), "retries") + 1);
        return seal(placeInQueue(row, now), State.QUEUED);
    }

    /** An outcome with no events. */
    public PendingRow finished(PendingRow row, CommandStatus status, @Nullable Reason error) {
        Fields next = finishing(row, status, error);
        return seal(next.put("bytes", Fields.bytes(next.build().get("command"))), State.FINISHED);
    }

    /** A performed command with all that it commits, or an event alone. */
    public PendingRow performed(PendingRow row, Commit commit) {
        Fields next = finishing(row, CommandStatus.PERFORMED, null).put("bytes", commit.bytes());
        List<EventRecord> events = commit.events();
        if (!events.isEmpty()) {
            List<Map<String, Object>> documents = new ArrayList<>(events.size());
            events.forEach(event -> documents.add(event.fields()));
            long version =
                    row.subjects().size() == 1 ? events.get(events.size() - 1).version() : 0;
            next.put("events", documents)
                    .put("version", version == 0 ? null : version)
                    .put("after", Fields.oneOrList(commit.after()));
        }
        if (!commit.schedules().isEmpty() || !commit.cancels().isEmpty()) {
            addScheduling(next, commit);
        }
        return seal(next.put("lock", keepsLock(new PendingRow(next.build())) ? lockOf(row) : null), State.FINISHED);
    }

    private static void addScheduling(Fields row, Commit commit) {
        Fields command = Fields.copyOf(Documents.document(row.build(), "command"));
        if (!commit.schedules().isEmpty()) {
            row.put(
                    "schedules",
                    commit.schedules().stream().map(QueuedCommand::fields).toList());
            command.put(
                    "scheduled",
                    commit.schedules().stream()
                            .map(queued -> queued.record().id())
                            .toList());
        }
        row.put(
                "command",
                command.put("cancels", commit.cancels().isEmpty() ? null : commit.cancels())
                        .build());
    }

    private Fields finishing(PendingRow row, CommandStatus status, @Nullable Reason error) {
        Fields next = Fields.copyOf(row.fields())
                .remove("lock", "wake_at", "sealed")
                .put("serial", serials.incrementAndGet());
        row.command().ifPresent(command -> {
            Fields ended = withStatus(command, status);
            if (error != null) {
                ended.putError(error.code(), error.message());
            }
            if (row.dueAt().isPresent()) {
                ended.put("finished_at", clock.now());
            }
            next.put("command", PersonalValues.committingToError(ended.build()));
        });
        return next;
    }

    private Fields placeInQueue(Fields row, Instant dueAt) {
        return row.put("due_at", dueAt).put("wake_at", dueAt).put("serial", serials.incrementAndGet());
    }

    /** Several subjects are stored in a form that the queries of release 1.0.0 do not match, since it would set the row aside. */
    private static Fields start(CommandRecord command) {
        List<String> subjects = command.subjects();
        Object stored = subjects.size() > 1
                ? subjects.stream().map(name -> Map.of("name", name)).toList()
                : Fields.oneOrList(subjects);
        return Fields.withId(command.id()).put("subject", stored).put("command", command.fields());
    }

    private static @Nullable Object lock(List<String> subjects, int count) {
        return Fields.oneOrList(
                subjects.size() > 1 ? subjects.stream().sorted().limit(count).toList() : subjects);
    }

    private static Fields withStatus(CommandRecord command, CommandStatus status) {
        return Fields.copyOf(command.fields()).put("status", status.toString());
    }

    private PendingRow seal(Fields row, State state) {
        return signer.sign(row.put("state", state.toString()).put("token", newToken()));
    }
}
