package dev.junkfood.benchmarks.widget;

import dev.junkfood.ceb.BaseEvent;
import java.math.BigDecimal;

/** The event that we and the peers all store. */
public final class WidgetCreatedEvent extends BaseEvent {
    public String name = "";
    public String color = "";
    public BigDecimal price = BigDecimal.ZERO;
    public int quantity;
}
