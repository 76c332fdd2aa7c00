/** The payload that every side sends. */
@NullMarked
package dev.junkfood.benchmarks.widget;

import org.jspecify.annotations.NullMarked;
