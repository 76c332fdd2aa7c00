/** The middleware beside bare Jetty. */
@NullMarked
package dev.junkfood.benchmarks.filters;

import org.jspecify.annotations.NullMarked;
