package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.host.FairLock;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Turns finished rows into pages. Every node runs one, with no election: the insert of the next page decides. It works
 * in the background, and on the thread of any caller who cannot go on without it.
 */
public final class Sequencer implements LedgerEndReader {
    private static final int SCAN = 1_000;
    private static final int LONGEST_CATCH_UP = 200;
    private static final long GATHER = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long POLL_END = TimeUnit.MILLISECONDS.toNanos(170);
    private static final long POLL_ROWS = TimeUnit.SECONDS.toNanos(2);

    private final Store store;
    private final Host host;
    private final Retrier retrier;
    private final LedgerWriter ledger;
    private final Backlog backlog = new Backlog();
    private final RowSelector selector;
    private final FairLock lock;
    private final Loop loop;
    private final List<Loop> subscribers = new CopyOnWriteArrayList<>();
    private long announcedPage;
    private long scannedAt;
    private boolean scanWasFull;
    private int rowsInLastPage;
    private volatile long lastPageReadAt;

    public Sequencer(
            Store store,
            Signer signer,
            RowValidator validator,
            KeyCheck keys,
            RowEffects effects,
            Host host,
            Retrier retrier,
            Loops loops) {
        this.store = store;
        this.host = host;
        this.retrier = retrier;
        this.ledger = new LedgerWriter(store, signer, validator, keys, effects);
        this.selector = new RowSelector(store, validator, backlog);
        this.lock = new FairLock(host);
        this.loop = loops.create("sequencer", this::step);
        this.scannedAt = host.nanoTime() - POLL_ROWS;
        this.lastPageReadAt = scannedAt;
    }

    public Loop loop() {
        return loop;
    }

    /** Runs a commit's write, and notes the row if the write returns true. */
    public boolean commit(PendingRow row, BooleanSupplier write) {
        long foreignPages = ledger.foreignPages();
        if (!write.getAsBoolean()) {
            return false;
        }
        int waiting = backlog.addCommit(row, foreignPages);
        if (waiting == 1 || waiting == SCAN) {
            loop.wake();
        }
        return true;
    }

    /**
     * Makes sure that the ledger has format 2, before a row of that format is written. A node that knows only format 1
     * refuses such a page, so it can sequence nothing after it.
     */
    public void raiseFormat() {
        while (!ledger.hasNewestFormat()) {
            retrier.retry(attempt -> exclusively(() -> {
                ledger.raiseFormat();
                return ledger.end();
            }));
        }
    }

    /** Returns whether this node has seen a page of format 2, with no round trip. */
    public boolean hasNewestFormat() {
        return ledger.hasNewestFormat();
    }

    /** Returns whether the ledger is known to have had format 1 later than this reading of the host's timer. */
    public boolean sawFirstFormatAfter(long nanoTime) {
        return lastPageReadAt - nanoTime > 0 && !ledger.hasNewestFormat();
    }

    /** Sequences one of this node's commits on the calling thread. If the store is away, the background does it later. */
    public void sequenceNow(PendingRow committed) {
        try {
            boolean waiting = true;
            while (waiting) {
                waiting = exclusively(() -> backlog.holds(committed) && round() > 0);
            }
        } catch (RuntimeException e) {
            // The commit stands whatever went wrong here. The background meets the same fault, and reports it.
            loop.wake();
        }
    }

    /**
     * Makes a sender help while this node's commits are too far ahead of the ledger. Those in line behind it help too,
     * down to half of the limit, so that pages are written while the first ones send again.
     */
    public void makeRoom() {
        while (backlog.isFull()) {
            retrier.retry(attempt -> exclusively(() -> backlog.isHalfFull() && round() > 0));
        }
    }

    /** Sequences everything that any node had committed when it was called. */
    @Override
    public LedgerEnd current() {
        return retrier.retry(attempt -> catchUp());
    }

    /** Makes one attempt at {@link #current}. */
    public LedgerEnd catchUp() {
        long target = exclusively(this::round);
        for (int rounds = 0; exclusively(() -> scanWasFull) && rounds < LONGEST_CATCH_UP; rounds++) {
            target = exclusively(this::round);
        }
        long last = target;
        while (exclusively(() -> backlog.holdsAnyFrom(last) && round() > 0)) {
            retrier.reached();
        }
        return ledger.end();
    }

    /** Returns the last end that this node has seen, with no round trip. */
    public LedgerEnd known() {
        return ledger.end();
    }

    /** Reads the last page, with no wait for unsequenced rows. */
    public LedgerEnd refresh() {
        return exclusively(() -> {
            ledger.finishLastPage();
            return ledger.end();
        });
    }

    public boolean hasOwnBacklog() {
        return backlog.ownRows() > 0;
    }

    /** Wakes a subscriber at each new end. While there is one, rows are sequenced sooner and the ledger is polled. */
    public void follow(Loop subscriber) {
        subscribers.add(subscriber);
        loop.wake();
    }

    public void unfollow(Loop subscriber) {
        subscribers.remove(subscriber);
    }

    private long step(boolean forced) {
        return exclusively(() -> {
            long sinceScan = host.nanoTime() - scannedAt;
            boolean work = hasOwnBacklog() || backlog.holdsAnyFrom(Long.MAX_VALUE);
            // One page for many commits costs far less than a page for each. A subscriber waits only while commits come
            // that fast.
            long gather = (subscribers.isEmpty() || rowsInLastPage > 1) ? GATHER : 0;
            if (!forced && work && !scanWasFull && backlog.ownRows() < SCAN && sinceScan < gather) {
                return gather - sinceScan;
            }
            long page = ledger.end().page();
            if (forced || work || sinceScan >= POLL_ROWS) {
                round();
                retrier.reached();
            } else if (!subscribers.isEmpty()) {
                ledger.finishLastPage();
            }
            if (hasOwnBacklog()
                    || backlog.holdsAnyFrom(Long.MAX_VALUE)
                    || (forced && ledger.end().page() != page)) {
                return 0L;
            }
            return subscribers.isEmpty() ? POLL_ROWS : POLL_END;
        });
    }

    /** Writes at most one page, and returns the round's number. */
    private long round() {
        long round = backlog.beginRound();
        scannedAt = host.nanoTime();
        // Before the scan: until the last page is finished, its rows would be found and sequenced again.
        ledger.finishLastPage();
        lastPageReadAt = scannedAt;
        List<Backlog.Known> scan = backlog.addSeen(store.pending().finished(SCAN));
        scanWasFull = scan.size() == SCAN;
        List<PendingRow> gone = new ArrayList<>(gone(scan.size()));
        List<PendingRow> rows = selector.select(scan, ledger, gone);
        rowsInLastPage = rows.size();
        if (!rows.isEmpty() && ledger.append(rows)) {
            rows.forEach(backlog::forget);
        } else {
            // Another node may have sequenced what the scan did not show, and a reader must get to see that page.
            ledger.finishLastPage();
        }
        // Only now: a reader stops waiting for a row once it is forgotten, and must then find it below the end.
        gone.forEach(backlog::forget);
        return round;
    }

    /** Returns the known rows that another node has sequenced, or set aside. */
    private List<PendingRow> gone(int scanned) {
        List<PendingRow> missing = backlog.missing(scanWasFull ? SCAN / 2 : SCAN + scanned);
        if (missing.isEmpty() || !scanWasFull) {
            return missing;
        }
        Set<String> still = new HashSet<>();
        LedgerWriter.finishedAmong(store.pending()
                        .find(missing.stream().map(PendingRow::id).toList()))
                .forEach(row -> still.add(row.id()));
        return missing.stream().filter(row -> !still.contains(row.id())).toList();
    }

    private <T> T exclusively(Supplier<T> work) {
        long since = host.nanoTime();
        if (!lock.tryLock(retrier.nanos())) {
            throw new StoreUnavailableException("The sequencer is still waiting for the store to answer.", null);
        }
        try {
            retrier.checkAfterWaitingSince(since);
            return work.get();
        } finally {
            long page = ledger.end().page();
            boolean advanced = page != announcedPage;
            announcedPage = page;
            lock.unlock();
            if (advanced) {
                subscribers.forEach(Loop::wake);
            }
        }
    }
}
