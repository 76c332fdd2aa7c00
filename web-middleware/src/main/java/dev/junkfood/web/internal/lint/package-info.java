/** Watches one call of an app or a filter for what would break a stack. */
@NullMarked
package dev.junkfood.web.internal.lint;

import org.jspecify.annotations.NullMarked;
