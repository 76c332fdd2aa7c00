/** Runs subscriptions and listeners, and keeps their stored state. */
@NullMarked
package dev.junkfood.ceb.internal.subscription;

import org.jspecify.annotations.NullMarked;
