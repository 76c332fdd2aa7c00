/** The workers, and the operator's view of the queue. */
@NullMarked
package dev.junkfood.ceb.queue.internal;

import org.jspecify.annotations.NullMarked;
