/** The audit console's pages. Not public API. */
@NullMarked
package dev.junkfood.ceb.web.console;

import org.jspecify.annotations.NullMarked;
