/** Sending, verifying and exporting in a small heap. */
@NullMarked
package dev.junkfood.benchmarks.memory;

import org.jspecify.annotations.NullMarked;
