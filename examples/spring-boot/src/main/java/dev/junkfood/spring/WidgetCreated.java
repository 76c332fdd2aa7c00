package dev.junkfood.spring;

import dev.junkfood.ceb.Event;
import java.math.BigDecimal;

record WidgetCreated(String name, String color, BigDecimal price) implements Event {}
