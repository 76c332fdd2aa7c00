package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;
import java.util.Optional;

/** What an event adds to a widget's stock, or if it is negative takes from it. */
record StockChange(String name, int quantity) {
    static Optional<StockChange> of(Event event) {
        if (event instanceof WidgetStockedEvent stocked) {
            return Optional.of(new StockChange(stocked.name, stocked.quantity));
        } else if (event instanceof WidgetSoldEvent sold) {
            return Optional.of(new StockChange(sold.name, -sold.quantity));
        } else if (event instanceof WidgetUnstocked moved) {
            return Optional.of(new StockChange(moved.name(), -moved.quantity()));
        } else if (event instanceof WidgetReserved reserved) {
            return Optional.of(new StockChange(reserved.name(), -reserved.quantity()));
        } else if (event instanceof WidgetReleased released) {
            return Optional.of(new StockChange(released.name(), released.quantity()));
        }
        return Optional.empty();
    }
}
