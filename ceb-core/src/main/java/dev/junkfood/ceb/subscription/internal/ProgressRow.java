package dev.junkfood.ceb.subscription.internal;

import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** One subscription's row in the store, changed by compare-and-set. Thread-safe. */
final class ProgressRow {
    private final SubscriptionRows rows;
    private final String name;
    private Progress last;

    ProgressRow(SubscriptionRows rows, Progress known) {
        this.rows = rows;
        this.name = known.name();
        this.last = known;
    }

    /** Returns the newest revision that this node has seen. */
    synchronized Progress last() {
        return last;
    }

    Progress read() {
        Progress stored = rows.find(name)
                .map(Progress::new)
                .orElseThrow(() -> new DamagedRecordException(name, "the subscription's row has been deleted", null));
        synchronized (this) {
            last = stored;
        }
        return stored;
    }

    /** Applies a change for as long as the condition holds, and returns whether it was applied. */
    boolean change(Predicate<Progress> condition, UnaryOperator<Progress> change) {
        for (Progress seen = last(); condition.test(seen); seen = read()) {
            Progress next = change.apply(seen);
            if (rows.replace(seen.revision(), next.fields())) {
                synchronized (this) {
                    last = next.revision() > last.revision() ? next : last;
                }
                return true;
            }
        }
        return false;
    }
}
