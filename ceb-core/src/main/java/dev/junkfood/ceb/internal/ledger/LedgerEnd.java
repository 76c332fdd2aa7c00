package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.store.RecordKind;

/** Where the ledger ends: its head, and the last sequence and position that it has given out. */
public record LedgerEnd(Head head, long lastSequence, long lastPosition) {
    public static final LedgerEnd EMPTY = new LedgerEnd(Head.EMPTY, 0, 0);

    public long page() {
        return head.page();
    }

    public long last(RecordKind kind) {
        return kind == RecordKind.COMMAND ? lastSequence : lastPosition;
    }
}
