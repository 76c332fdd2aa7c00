package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.store.Store;
import java.util.Map;

/** How a reader learns how far it may read. */
public interface Tips {
    /** Returns a tip up to which every record has been copied. */
    Tip current();

    /** For a reader that may not write: it stops before a page whose rows are still pending. */
    static Tips readOnly(Store store) {
        return () -> {
            Map<String, Object> last = store.ledger().lastPageAbove(0).orElse(null);
            if (last == null) {
                return Tip.EMPTY;
            }
            Page.refuseNewerFormat(last);
            Page page = Page.of(last).orElse(null);
            if (page == null) {
                return Chain.tipFromRecords(store.ledger(), last);
            }
            if (Chain.unfinishedRows(store, page).isEmpty()) {
                return page.tip();
            }
            Tip tip = page.tip();
            return new Tip(
                    new Head(tip.page() - 1, page.previous()),
                    tip.lastSequence() - page.commands().size(),
                    tip.lastPosition() - page.events().size());
        };
    }
}
