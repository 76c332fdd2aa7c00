/** Runs subscriptions and listeners, and keeps their stored state. */
@NullMarked
package dev.junkfood.ceb.subscription.internal;

import org.jspecify.annotations.NullMarked;
