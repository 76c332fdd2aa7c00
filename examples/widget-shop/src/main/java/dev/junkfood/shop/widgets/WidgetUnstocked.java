package dev.junkfood.shop.widgets;

import dev.junkfood.ceb.Event;

/** Some of a widget's stock was moved to another. */
public record WidgetUnstocked(String name, int quantity) implements Event {}
