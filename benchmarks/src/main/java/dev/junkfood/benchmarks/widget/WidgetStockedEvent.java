package dev.junkfood.benchmarks.widget;

import dev.junkfood.ceb.BaseEvent;

/** One more of a widget is in stock. */
public final class WidgetStockedEvent extends BaseEvent {
    public String name = "";
    public int quantity = 1;
}
