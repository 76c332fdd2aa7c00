package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;

/** A reservation was collected in time. */
public record WidgetCollected(String name, int quantity, String reservation) implements Event {}
