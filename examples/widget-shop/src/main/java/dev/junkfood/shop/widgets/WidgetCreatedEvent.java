package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseEvent;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The shop has a new widget. */
public final class WidgetCreatedEvent extends BaseEvent {
    public final String name;
    public final String color;
    public final @Nullable BigDecimal price;
    public final @Nullable LocalDate availableOn;
    public final boolean giftWrap;
    public final List<String> tags;
    public final Map<String, String> attributes;

    public WidgetCreatedEvent(
            String name,
            String color,
            @Nullable BigDecimal price,
            @Nullable LocalDate availableOn,
            boolean giftWrap,
            List<String> tags,
            Map<String, String> attributes) {
        this.name = name;
        this.color = color;
        this.price = price;
        this.availableOn = availableOn;
        this.giftWrap = giftWrap;
        this.tags = tags;
        this.attributes = attributes;
    }
}
