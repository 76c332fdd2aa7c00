/** The hook through which a tracing library follows a request into queued commands and subscriptions. */
@NullMarked
package dev.junkfood.ceb.tracing;

import org.jspecify.annotations.NullMarked;
