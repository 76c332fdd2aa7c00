package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds the queued rows that this node may claim now: those that are due and first in their subject's queue. */
public final class DueRowFinder {
    private static final int SCAN = 128;
    private static final int ENOUGH = 32;
    private static final Duration AFTER_DECLINING = Duration.ofSeconds(10);

    private final PendingRows pending;
    private final RecordFinder records;
    private final RowValidator validator;
    private final StoreClock clock;
    private final PendingRows.Performable performable;

    /** The subjects that this node leaves to others, and until when. */
    private final Map<String, Instant> declined = new ConcurrentHashMap<>();

    public DueRowFinder(Store store, RowValidator validator, StoreClock clock, PendingRows.Performable performable) {
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.clock = clock;
        this.performable = performable;
    }

    /** Leaves a subject's queue to the other nodes for a while. */
    void decline(String subject) {
        declined.put(subject, clock.now().plus(AFTER_DECLINING));
    }

    /** Forgets what was declined, after an operator has changed something. */
    void forgetDeclined() {
        declined.clear();
    }

    List<PendingRow> find(Set<String> busySubjects) {
        Instant now = clock.now();
        declined.values().removeIf(now::isAfter);
        Set<String> seenSubjects = new TreeSet<>(busySubjects);
        seenSubjects.addAll(declined.keySet());
        Map<String, PendingRow> found = new LinkedHashMap<>();
        long bytes = 0;
        boolean more = !performable.schemaVersions().isEmpty();
        while (more && found.size() < ENOUGH && bytes < ReadLimit.BYTES) {
            List<PendingRow> due = pending.due(now, performable, seenSubjects, SCAN);
            int seenBefore = seenSubjects.size();
            for (PendingRow row : due) {
                for (PendingRow next :
                        bytes < ReadLimit.BYTES ? claimableFor(row, seenSubjects) : List.<PendingRow>of()) {
                    bytes += found.put(next.id(), next) == null ? Fields.bytes(next.fields()) : 0;
                }
            }
            // A full scan may hide other work behind subjects that are blocked. Look again without those.
            more = seenSubjects.size() > seenBefore
                    && (due.size() == SCAN || ReadLimit.isReached(due, PendingRow::fields, ReadLimit.BYTES));
        }
        return withoutReturned(List.copyOf(found.values()));
    }

    /** Returns the rows that may be claimed next on the subjects of one that has just been performed. */
    List<PendingRow> after(PendingRow performed) {
        return withoutReturned(nextOn(performed.subjects()));
    }

    /** One look serves many claims, since each names the token that was seen here. */
    private List<PendingRow> withoutReturned(List<PendingRow> rows) {
        // Precaution: check a claim for a returned id.
        List<PendingRow> fresh = records.dropReturned(rows);
        return fresh;
    }

    /** A first row that is in backoff, or is for another node, holds its place and blocks the rest. */
    private List<PendingRow> nextOn(List<String> subjects) {
        return subjects.stream()
                .flatMap(subject -> pending.firstQueuedOn(subject).stream())
                .distinct()
                .filter(first -> validator.validOrSetAside(first) && isDue(first) && performable.includes(first))
                .filter(first -> first.subjects().size() == 1 || isInTurn(pending, first))
                .toList();
    }

    /** Returns whether no earlier row waits on any of a row's subjects. */
    static boolean isInTurn(PendingRows pending, PendingRow row) {
        return row.subjects().stream()
                .flatMap(subject -> pending.firstQueuedOn(subject).stream())
                .noneMatch(first -> PendingRow.BY_DUE_TIME.compare(first, row) < 0);
    }

    private List<PendingRow> claimableFor(PendingRow due, Set<String> seenSubjects) {
        if (!validator.validOrSetAside(due)) {
            return List.of();
        }
        return due.subjects().isEmpty()
                ? Stream.of(due).filter(this::isDue).toList()
                : nextOn(due.subjects().stream().filter(seenSubjects::add).toList());
    }

    private boolean isDue(PendingRow row) {
        Instant now = clock.now();
        return !row.wakeAt().orElseThrow().isAfter(now)
                && !row.dueAt().orElseThrow().isAfter(now);
    }
}
