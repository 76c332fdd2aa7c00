/** Health, metrics and traces. */
@NullMarked
package dev.junkfood.ceb.spring.internal.observability;

import org.jspecify.annotations.NullMarked;
