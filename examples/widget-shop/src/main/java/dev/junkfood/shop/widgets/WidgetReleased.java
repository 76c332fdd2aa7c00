package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;

/** A reservation ran out, and its stock is back. */
public record WidgetReleased(String name, int quantity, String reservation) implements Event {}
