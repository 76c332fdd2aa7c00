/** Commands that wait for a worker, and dead letters. */
@NullMarked
package dev.junkfood.ceb.queue;

import org.jspecify.annotations.NullMarked;
