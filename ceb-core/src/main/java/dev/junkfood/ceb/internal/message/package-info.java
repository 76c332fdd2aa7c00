/** The registered classes of commands and events, and their records. */
@NullMarked
package dev.junkfood.ceb.internal.message;

import org.jspecify.annotations.NullMarked;
