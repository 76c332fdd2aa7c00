/** Finds the work that has stopped moving. */
@NullMarked
package dev.junkfood.ceb.internal.health;

import org.jspecify.annotations.NullMarked;
