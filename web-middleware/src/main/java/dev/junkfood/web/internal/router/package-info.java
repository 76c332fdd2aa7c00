/** The requests and responses that let a route pass without a trace. */
@NullMarked
package dev.junkfood.web.internal.router;

import org.jspecify.annotations.NullMarked;
