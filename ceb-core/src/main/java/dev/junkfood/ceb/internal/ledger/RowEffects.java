package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.store.PendingRow;
import java.util.List;

/** What must be done for sequenced rows before they are deleted. Any node may do it, and more than once. */
public interface RowEffects {
    void apply(List<PendingRow> sequenced);
}
