package dev.junkfood.spring;

import dev.junkfood.ceb.BaseEvent;
import java.math.BigDecimal;

class WidgetCreatedEvent extends BaseEvent {
    public final String name;
    public final String color;
    public final BigDecimal price;

    WidgetCreatedEvent(String name, String color, BigDecimal price) {
        this.name = name;
        this.color = color;
        this.price = price;
    }
}
