/** Converts the values of each kind of type from parameters, to stored data and back. */
@NullMarked
package dev.junkfood.ceb.internal.binding.codec;

import org.jspecify.annotations.NullMarked;
