package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** One subscription's row in the store, changed by compare-and-set. Thread-safe. */
final class SubscriptionRow {
    private final SubscriptionRows rows;
    private final String name;
    private SubscriptionState last;

    SubscriptionRow(SubscriptionRows rows, SubscriptionState known) {
        this.rows = rows;
        this.name = known.name();
        this.last = known;
    }

    /** Returns the newest revision that this node has seen. */
    synchronized SubscriptionState last() {
        return last;
    }

    SubscriptionState read() {
        SubscriptionState stored = rows.find(name)
                .map(SubscriptionState::new)
                .orElseThrow(() -> new DamagedRecordException(name, "the subscription's row has been deleted", null));
        synchronized (this) {
            last = stored;
        }
        return stored;
    }

    /** Applies a change for as long as the condition holds, and returns whether it was applied. */
    boolean change(Predicate<SubscriptionState> condition, UnaryOperator<SubscriptionState> change) {
        for (SubscriptionState seen = last(); condition.test(seen); seen = read()) {
            SubscriptionState next = change.apply(seen).following(seen);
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
