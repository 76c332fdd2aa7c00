/** Commands, events and the bus that carries them. Start at {@code Bus}. */
@NullMarked
package dev.junkfood.ceb;

import org.jspecify.annotations.NullMarked;
