package dev.junkfood.ceb.internal.erasure;

import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.message.Reasons;
import dev.junkfood.ceb.internal.pending.Commit;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.QueuedCommand;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.internal.queue.Performer;
import dev.junkfood.ceb.internal.subject.ErasureNotices;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out erasures. A request is a queued command, which its sender may hold from the start. So the queue's leases,
 * retries and dead letters apply, and any node's worker finishes one that was interrupted.
 */
public final class Eraser {
    private static final Logger LOG = LoggerFactory.getLogger(Eraser.class);

    private final Store store;
    private final Messages messages;
    private final Saver saver;
    private final RowFactory rows;
    private final Committer committer;
    private final Leases leases;
    private final LedgerEndReader ledgerEnd;
    private final Retrier retrier;
    private final UnfinishedCommands unfinished;
    private final PartWriter parts;
    private final ErasureNotices notices;
    private final BooleanSupplier closing;
    private final Consumer<Instant> onQueued;

    /** {@code onQueued} is told the due time of each request that is left to the workers. */
    public Eraser(
            Store store,
            Messages messages,
            Saver saver,
            RowFactory rows,
            Committer committer,
            Leases leases,
            LedgerEndReader ledgerEnd,
            Retrier retrier,
            UnfinishedCommands unfinished,
            PartWriter parts,
            ErasureNotices notices,
            BooleanSupplier closing,
            Consumer<Instant> onQueued) {
        this.store = store;
        this.messages = messages;
        this.saver = saver;
        this.rows = rows;
        this.committer = committer;
        this.leases = leases;
        this.ledgerEnd = ledgerEnd;
        this.retrier = retrier;
        this.unfinished = unfinished;
        this.parts = parts;
        this.notices = notices;
        this.closing = closing;
        this.onQueued = onQueued;
    }

    /**
     * Readies the store for the classes that have personal fields. Without any, it does nothing.
     *
     * @throws IllegalStateException if the store cannot erase
     */
    public static void prepare(Store store, Messages messages) {
        Stream.concat(messages.commands().classes().stream(), messages.events().classes().stream())
                .filter(type -> type.mapper.hasPersonal())
                .findFirst()
                .ifPresent(type -> {
                    if (store.erasable().isEmpty() || store.metadata().isEmpty()) {
                        throw new IllegalStateException(
                                type.type.getName() + " has a @Personal field, and the store "
                                        + store.getClass().getName()
                                        + " cannot erase. Implement Store.erasable() and Store.metadata(), or take the mark away.");
                    }
                    Selection.erasable(store).indexPeople();
                });
    }

    /** Returns the types of queued command that a node performs: the application's, and erasures if the store can erase. */
    public Map<String, Integer> withErasures(Map<String, Integer> schemaVersions) {
        Map<String, Integer> types = new TreeMap<>(schemaVersions);
        store.erasable().ifPresent(any -> types.put(ErasurePart.REQUEST, 1));
        return Collections.unmodifiableMap(types);
    }

    /** Returns a performer that takes erasures too. */
    public Performer besides(Performer others) {
        return claimed -> claimed.command().orElseThrow().type().equals(ErasurePart.REQUEST)
                ? resume(claimed)
                : others.perform(claimed);
    }

    /** Records the request, and carries it out on this thread. */
    public ErasureReport erase(Erasure erasure, String origin, String reason, LongConsumer progress) {
        PendingRow held = saved(saver.saveClaimed(request(erasure, origin, reason)));
        return leases.holding(held, () -> {
            try {
                return carryOut(held, progress).report();
            } catch (RuntimeException failure) {
                try {
                    giveBack(held, failure).wakeAt().ifPresent(onQueued);
                } catch (StoreUnavailableException outage) {
                    failure.addSuppressed(outage);
                }
                throw failure instanceof StoreUnavailableException outage
                        ? new FateUnknownException(held.id(), outage)
                        : failure;
            }
        });
    }

    /** Records the request for a worker, and returns its id. */
    public String queue(Erasure erasure, String origin, String reason) {
        QueuedCommand request = request(erasure, origin, reason);
        String id = saved(saver.saveQueued(request, false)).id();
        onQueued.accept(request.due());
        return id;
    }

    private QueuedCommand request(Erasure erasure, String origin, String reason) {
        Metadata metadata =
                new Metadata(Metadata.checked("origin", origin, 512), null, null, null, null, Map.of(), null);
        Map<String, Object> data = Fields.copyOf(new TreeMap<>(erasure.terms()))
                .put("reason", Metadata.checked("reason", reason, 1024))
                .build();
        if (closing.getAsBoolean()) {
            throw new IllegalStateException(
                    "The bus is closed, so nothing was erased. Erase through a bus that is running.");
        }
        Instant now = retrier.retry(attempt -> {
            Selection.erasable(store).checkMayReplace();
            new ErasureReader(store, ledgerEnd).check(erasure);
            return rows.now();
        });
        saver.makeRoom();
        saver.raiseFormat();
        return new QueuedCommand(
                new CommandRecord(messages.newRecord(ErasurePart.REQUEST, 1, metadata)
                        .put("run_at", now)
                        .put("status", CommandStatus.QUEUED.toString())
                        .put("data", data)
                        .build()),
                null);
    }

    private static PendingRow saved(Saver.Result result) {
        if (result instanceof Saver.Saved saved) {
            return saved.row();
        }
        throw new StoreUnavailableException("The erasure could not be recorded, so it was not begun. Try again.", null);
    }

    private Performer.Performed resume(PendingRow claimed) {
        try {
            retrier.run(() -> Selection.erasable(store).checkMayReplace());
            return new Performer.Performed(carryOut(claimed, records -> {}).row(), false);
        } catch (RuntimeException failure) {
            PendingRow next = giveBack(claimed, failure);
            if (next.state() == PendingRow.State.DEAD) {
                LOG.error(
                        "The erasure {} is a dead letter, so values that it covers may still be stored. Mend the cause, and retry it.",
                        claimed.id(),
                        failure);
            } else if (!closing.getAsBoolean()) {
                LOG.warn("The erasure {} failed, and will be tried again.", claimed.id(), failure);
            }
            return new Performer.Performed(next, closing.getAsBoolean());
        }
    }

    private Finished carryOut(PendingRow held, LongConsumer progress) {
        CommandRecord request = held.command().orElseThrow();
        Erasure erasure = ErasureReader.erasureOf(request);
        Selection selection = new Selection(store, erasure, read -> () -> {
            if (closing.getAsBoolean()) {
                throw new IllegalStateException("The bus was closed during the erasure \"" + held.id()
                        + "\". It is queued, and another node or the next start will finish it.");
            }
            return retrier.retry(attempt -> read.get());
        });
        ErasureAttempt attempt = new ErasureAttempt(request, selection, parts, progress);
        attempt.eraseUpTo(unfinished.end(selection));
        notices.announce(erasure.removesWholeData());
        unfinished.refuseSetAside(selection);

        Map<String, Object> outcome =
                Fields.copyOf(request.fields()).put("data", attempt.outcome()).build();
        List<EventRecord> events = Stream.ofNullable(erasure.terms().get("person"))
                .map(person -> personErased(request, person))
                .toList();
        long bytes = Fields.bytes(outcome)
                + events.stream()
                        .map(EventRecord::fields)
                        .mapToLong(Fields::bytes)
                        .sum();
        PendingRow performed = rows.performed(
                new PendingRow(
                        Fields.copyOf(held.fields()).put("command", outcome).build()),
                new Commit(events, List.of(), List.of(), List.of(), bytes));
        // If the lease was lost, the values are gone all the same, and the next holder sends the event.
        committer.commit(held, performed);
        return new Finished(performed, attempt.report());
    }

    private EventRecord personErased(CommandRecord request, String person) {
        return new EventRecord(messages.newRecord(ErasurePart.EVENT, 1, Metadata.NONE.under(request))
                .put("command_id", request.id())
                .put("data", Map.of("person", person))
                .build());
    }

    /** An outage or a shutdown does not count against its attempts. */
    private PendingRow giveBack(PendingRow held, RuntimeException failure) {
        Reason why = Reasons.of(failure, List.of());
        PendingRow next = (failure instanceof StoreUnavailableException || closing.getAsBoolean())
                ? rows.putBack(held, why)
                : rows.failedAttempt(held, why, true);
        committer.commit(held, next);
        return next;
    }

    private record Finished(PendingRow row, ErasureReport report) {}
}
