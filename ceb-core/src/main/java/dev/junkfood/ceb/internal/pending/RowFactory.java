package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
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

    public Instant leaseEnd() {
        return clock.now().plusMillis(lease.toMillis());
    }

    /** A command that is about to be performed. */
    public PendingRow running(CommandRecord command) {
        String subject = command.subject().orElse(null);
        return seal(start(command).put("lock", subject).put("wake_at", leaseEnd()), State.RUNNING);
    }

    /** An id that is reserved for an event sent outside any command. */
    public PendingRow reserved(String eventId) {
        return seal(Fields.withId(eventId).put("wake_at", leaseEnd()), State.RUNNING);
    }

    public PendingRow queued(CommandRecord command, Instant dueAt, @Nullable String sealed) {
        return seal(placeInQueue(start(command).put("sealed", sealed), dueAt), State.QUEUED);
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
                        .put("lock", queued.subject().orElse(null))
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

    /**
     * A performed command with its events, or an event alone.
     *
     * @param after the command that holds the subject's previous version, if that may not be sequenced yet
     * @param bytes the size of the command and the events
     */
    public PendingRow performed(PendingRow row, List<EventRecord> events, @Nullable String after, long bytes) {
        Fields next = finishing(row, CommandStatus.PERFORMED, null).put("bytes", bytes);
        if (!events.isEmpty()) {
            List<Map<String, Object>> documents = new ArrayList<>(events.size());
            events.forEach(event -> documents.add(event.fields()));
            long version = events.get(events.size() - 1).version();
            next.put("events", documents)
                    .put("version", version == 0 ? null : version)
                    .put("after", after);
        }
        return seal(next, State.FINISHED);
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
            next.put("command", ended.build());
        });
        return next;
    }

    private Fields placeInQueue(Fields row, Instant dueAt) {
        return row.put("due_at", dueAt).put("wake_at", dueAt).put("serial", serials.incrementAndGet());
    }

    private static Fields start(CommandRecord command) {
        return Fields.withId(command.id())
                .put("subject", command.subject().orElse(null))
                .put("command", command.fields());
    }

    private static Fields withStatus(CommandRecord command, CommandStatus status) {
        return Fields.copyOf(command.fields()).put("status", status.toString());
    }

    private PendingRow seal(Fields row, State state) {
        return signer.sign(row.put("state", state.toString()).put("token", newToken()));
    }
}
