package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;

/** Some stock is held for a customer. */
public record WidgetReserved(String name, int quantity, String reservation) implements Event {}
