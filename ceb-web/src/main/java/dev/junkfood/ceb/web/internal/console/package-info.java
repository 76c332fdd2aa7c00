/** The audit console's pages. Not public API. */
@NullMarked
package dev.junkfood.ceb.web.internal.console;

import org.jspecify.annotations.NullMarked;
