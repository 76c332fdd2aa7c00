/** Assertions that are checked whether or not the JVM runs with {@code -ea}. */
@NullMarked
package dev.junkfood.assertion;

import org.jspecify.annotations.NullMarked;
