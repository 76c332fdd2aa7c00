/** How often, and how soon, failed work is tried again. */
@NullMarked
package dev.junkfood.ceb.retry;

import org.jspecify.annotations.NullMarked;
