package dev.junkfood.ceb.spring;

import dev.junkfood.ceb.BusBuilder;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * A bean that turns a class's stored data of one schema version into the next, as {@link BusBuilder#upcast} describes.
 *
 * @param type the command or event
 * @param fromVersion the version that {@code step} takes
 * @param step gets a copy of the data in snake_case, which it may change and return
 */
public record Upcaster(Class<?> type, int fromVersion, UnaryOperator<Map<String, Object>> step) {}
