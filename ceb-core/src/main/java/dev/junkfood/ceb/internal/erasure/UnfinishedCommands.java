package dev.junkfood.ceb.internal.erasure;

import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Moves what an erasure covers out of {@code pending} and into the audit trail, where it is erased. A pending row is signed
 * and may hold an encrypted copy of its data, so it is ended and never edited.
 */
public final class UnfinishedCommands {
    private static final Reason DISCARDED = new Reason("Erased", "An erasure removed values that it needed.");
    private static final Reason INTERRUPTED =
            new Reason("Erased", "It was still running when an erasure removed its values.");
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int AT_ONCE = 100;

    /**
     * One for what is there, and one for what those commands have queued or scheduled. An empty first pass proves nothing: a
     * scan can miss both a row that leaves meanwhile and the one that it scheduled.
     */
    private static final int PASSES = 2;

    private final Store store;
    private final RecordFinder records;
    private final RowValidator validator;
    private final RowFactory rows;
    private final Committer committer;
    private final LedgerEndReader ledgerEnd;
    private final Retrier retrier;
    private final Host host;
    private final Duration wait;

    /** {@code wait} is how long a running command may take to end by itself. */
    public UnfinishedCommands(
            Store store,
            RowValidator validator,
            RowFactory rows,
            Committer committer,
            LedgerEndReader ledgerEnd,
            Retrier retrier,
            Host host,
            Duration wait) {
        this.store = store;
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.rows = rows;
        this.committer = committer;
        this.ledgerEnd = ledgerEnd;
        this.retrier = retrier;
        this.host = host;
        this.wait = wait;
    }

    /** Ends the commands, and returns an end of the ledger that includes them. */
    LedgerEnd end(Selection selection) {
        LedgerEnd end = ledgerEnd.current();
        for (int pass = 0; pass < PASSES; pass++) {
            List<String> waiting = new ArrayList<>();
            selection.forEachRow(row -> {
                if (!tryToEnd(row, false)) {
                    waiting.add(row.id());
                }
            });
            await(waiting);
            // A command may have committed between the last read of the ledger's end and the scan.
            end = ledgerEnd.current();
        }
        return end;
    }

    /**
     * Only an operator can judge a row that is set aside.
     *
     * @throws IllegalStateException if one holds something that has to go
     */
    void refuseSetAside(Selection selection) {
        for (int skip = 0; ; ) {
            int from = skip;
            List<PendingRow> aside = retrier.retry(
                    attempt -> store.pending().list(PendingRow.State.SET_ASIDE, from, AT_ONCE, ReadLimit.BYTES));
            if (aside.isEmpty()) {
                return;
            }
            for (PendingRow row : aside) {
                if (selection.isIn(row)) {
                    throw new IllegalStateException("The pending row \"" + row.id()
                            + "\" is set aside, and holds values that have to go. All others are"
                            + " erased. Restore or discard that row, and erase again.");
                }
            }
            skip += aside.size();
        }
    }

    private void await(List<String> ids) {
        long deadline = host.nanoTime() + wait.toNanos();
        for (String id : ids) {
            while (!retrier.retry(attempt -> records.row(id))
                    .map(row -> tryToEnd(row, host.nanoTime() - deadline >= 0))
                    .orElse(true)) {
                host.pause(PAUSE);
            }
        }
    }

    /** Returns false if the row is still running, or has changed meanwhile. */
    private boolean tryToEnd(PendingRow row, boolean interrupt) {
        if (PendingRow.State.SET_ASIDE.toString().equals(row.fields().get("state"))
                || retrier.retry(attempt -> !validator.validOrSetAside(row)
                        || row.state() == PendingRow.State.FINISHED
                        || records.dropReturned(List.of(row)).isEmpty())) {
            return true;
        } else if (row.state() != PendingRow.State.RUNNING) {
            return committer.change(row, rows.finished(row, CommandStatus.DISCARDED, DISCARDED));
        }
        return interrupt && committer.change(row, rows.finished(row, CommandStatus.INTERRUPTED, INTERRUPTED));
    }
}
