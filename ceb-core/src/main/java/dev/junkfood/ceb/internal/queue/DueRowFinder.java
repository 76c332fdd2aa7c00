package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds the queued rows that may be claimed now: those that are due and first in their subject's queue. */
public final class DueRowFinder {
    private static final int SCAN = 128;
    private static final int ENOUGH = 32;

    private final PendingRows pending;
    private final RowValidator validator;
    private final StoreClock clock;
    private final Performer performer;

    public DueRowFinder(PendingRows pending, RowValidator validator, StoreClock clock, Performer performer) {
        this.pending = pending;
        this.validator = validator;
        this.clock = clock;
        this.performer = performer;
    }

    List<PendingRow> find(Set<String> busySubjects) {
        Map<String, PendingRow> found = new LinkedHashMap<>();
        Set<String> types = new TreeSet<>(performer.types());
        Set<String> seenSubjects = new TreeSet<>(busySubjects);
        Instant now = clock.now();
        boolean more = true;
        while (more && !types.isEmpty() && found.size() < ENOUGH) {
            List<PendingRow> due = pending.due(now, types, seenSubjects, SCAN);
            int filters = seenSubjects.size() - types.size();
            for (PendingRow row : due) {
                if (!validator.validOrSetAside(row)) {
                    continue;
                }
                String subject = row.subject().orElse(null);
                if (subject != null) {
                    if (seenSubjects.add(subject)) {
                        nextOn(subject).ifPresent(first -> found.put(first.id(), first));
                    }
                } else if (!performer.canPerform(row)) {
                    types.remove(row.command().orElseThrow().type());
                } else if (isDue(row)) {
                    found.put(row.id(), row);
                }
            }
            // A full scan may hide other work behind rows that are blocked. Look again without those.
            more = due.size() == SCAN && seenSubjects.size() - types.size() > filters;
        }
        return List.copyOf(found.values());
    }

    /** A first row that is in backoff, or is for another node, holds its place and blocks the rest. */
    Optional<PendingRow> nextOn(String subject) {
        return pending.firstQueuedOn(subject)
                .filter(first -> validator.validOrSetAside(first) && isDue(first) && performer.canPerform(first));
    }

    private boolean isDue(PendingRow row) {
        Instant now = clock.now();
        return !row.wakeAt().orElseThrow().isAfter(now)
                && !row.dueAt().orElseThrow().isAfter(now);
    }
}
