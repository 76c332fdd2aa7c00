/** Runs two sides in turn, and reports their ratio. */
@NullMarked
package dev.junkfood.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
