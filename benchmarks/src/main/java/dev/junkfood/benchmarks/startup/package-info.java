/** How long the widget shop takes to start. */
@NullMarked
package dev.junkfood.benchmarks.startup;

import org.jspecify.annotations.NullMarked;
