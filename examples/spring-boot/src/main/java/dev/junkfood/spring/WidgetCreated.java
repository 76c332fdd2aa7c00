package dev.junkfood.spring;
import java.math.BigDecimal;

import dev.junkfood.ceb.Event;

record WidgetCreated(String name, String color, BigDecimal price) implements Event {}
