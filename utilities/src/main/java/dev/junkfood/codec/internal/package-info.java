/** What the decoders share with the readers of one-time passwords. */
@NullMarked
package dev.junkfood.codec.internal;

import org.jspecify.annotations.NullMarked;
