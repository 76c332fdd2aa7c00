/** Turns parameters into messages, and messages into stored data and back. Not part of the API. */
@NullMarked
package dev.junkfood.ceb.internal.binding;

import org.jspecify.annotations.NullMarked;
