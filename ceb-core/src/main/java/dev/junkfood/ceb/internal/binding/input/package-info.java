/** Reads names, numbers and dates as people send them, and tracks where a value sits in a request. */
@NullMarked
package dev.junkfood.ceb.internal.binding.input;

import org.jspecify.annotations.NullMarked;
