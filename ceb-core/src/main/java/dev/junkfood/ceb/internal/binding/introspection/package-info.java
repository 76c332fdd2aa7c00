/** Describes a class with Jackson, and chooses the codecs for it. */
@NullMarked
package dev.junkfood.ceb.internal.binding.introspection;

import org.jspecify.annotations.NullMarked;
