/** Optional Micrometer metrics for a bus. */
@NullMarked
package dev.junkfood.ceb.metrics;

import org.jspecify.annotations.NullMarked;
