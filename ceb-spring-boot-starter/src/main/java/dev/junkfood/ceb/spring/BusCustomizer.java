package dev.junkfood.ceb.spring;

import dev.junkfood.ceb.BusBuilder;

/** A bean that sets what no property can, such as a converter. It runs after the starter's own settings, and in the test slice too. */
@FunctionalInterface
public interface BusCustomizer {
    /** Changes the builder, before the bus is built. */
    void customize(BusBuilder builder);
}
