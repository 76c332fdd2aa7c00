/** Finds the application's commands, events, handlers, interceptors and upcasters. */
@NullMarked
package dev.junkfood.ceb.spring.internal.discovery;

import org.jspecify.annotations.NullMarked;
