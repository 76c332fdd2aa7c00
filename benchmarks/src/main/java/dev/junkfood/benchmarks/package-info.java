/** The benchmarks' command line. */
@NullMarked
package dev.junkfood.benchmarks;

import org.jspecify.annotations.NullMarked;
