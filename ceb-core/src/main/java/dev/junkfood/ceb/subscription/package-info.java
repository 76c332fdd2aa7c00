/** Durable subscriptions to the events: their options, and their state as an operator sees it. */
@NullMarked
package dev.junkfood.ceb.subscription;

import org.jspecify.annotations.NullMarked;
