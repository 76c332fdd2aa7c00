package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.store.Store;
import java.util.Map;

/** How a reader learns how far it may read. */
public interface LedgerEndReader {
    /** Returns an end up to which every record has been copied. */
    LedgerEnd current();

    /** For a reader that may not write: it stops before a page whose rows are still pending. */
    static LedgerEndReader readOnly(Store store) {
        return () -> {
            Map<String, Object> last = store.ledger().lastPageAbove(0).orElse(null);
            if (last == null) {
                return LedgerEnd.EMPTY;
            }
            Page.refuseNewerFormat(last);
            Page page = Page.of(last).orElse(null);
            if (page == null) {
                return LedgerWriter.endFromRecords(store.ledger(), last);
            }
            // Precaution: stop before a pending page.
            boolean finished = LedgerWriter.unfinishedRows(store, page).isEmpty();
            if (finished) {
                return page.end();
            }
            LedgerEnd end = page.end();
            return new LedgerEnd(
                    new Head(end.page() - 1, page.previous()),
                    end.lastSequence() - page.commands().size(),
                    end.lastPosition() - page.events().size());
        };
    }
}
