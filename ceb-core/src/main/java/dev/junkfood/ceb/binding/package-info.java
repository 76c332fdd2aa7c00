/** Marks for the fields of commands and events, and what is reported when their values are wrong. */
@NullMarked
package dev.junkfood.ceb.binding;

import org.jspecify.annotations.NullMarked;
