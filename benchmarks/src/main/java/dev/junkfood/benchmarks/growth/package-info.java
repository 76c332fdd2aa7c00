/** Whether the bus slows down as its store fills. */
@NullMarked
package dev.junkfood.benchmarks.growth;

import org.jspecify.annotations.NullMarked;
