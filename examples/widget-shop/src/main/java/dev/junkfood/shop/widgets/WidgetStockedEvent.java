package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseEvent;

/** A widget's stock went up. */
public final class WidgetStockedEvent extends BaseEvent {
    public final String name;
    public final int quantity;

    public WidgetStockedEvent(String name, int quantity) {
        this.name = name;
        this.quantity = quantity;
    }
}
