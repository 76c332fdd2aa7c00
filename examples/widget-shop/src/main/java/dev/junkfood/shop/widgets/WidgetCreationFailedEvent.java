package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.BaseEvent;

/** Someone asked for a name that they cannot have. */
public final class WidgetCreationFailedEvent extends BaseEvent {
    public final String name;
    public final String error;

    public WidgetCreationFailedEvent(String name, String error) {
        this.name = name;
        this.error = error;
    }
}
