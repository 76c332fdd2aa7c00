package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseEvent;

/** Some of a widget's stock was sold. */
public final class WidgetSoldEvent extends BaseEvent {
    public final String name;
    public final int quantity;

    public WidgetSoldEvent(String name, int quantity) {
        this.name = name;
        this.quantity = quantity;
    }
}
