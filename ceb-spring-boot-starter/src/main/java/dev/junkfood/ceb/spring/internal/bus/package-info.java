/** Builds the bus, and starts and stops its workers and subscriptions. */
@NullMarked
package dev.junkfood.ceb.spring.internal.bus;

import org.jspecify.annotations.NullMarked;
