/** The workers, and the operator's view of the queue. */
@NullMarked
package dev.junkfood.ceb.internal.queue;

import org.jspecify.annotations.NullMarked;
