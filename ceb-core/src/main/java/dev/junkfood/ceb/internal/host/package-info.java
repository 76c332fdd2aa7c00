/** Threads, waiting and time. All of it goes through {@code Host}, so a simulation can schedule it. */
@NullMarked
package dev.junkfood.ceb.internal.host;

import org.jspecify.annotations.NullMarked;
