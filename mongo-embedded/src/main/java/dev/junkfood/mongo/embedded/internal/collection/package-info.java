/** Collections in memory, their indexes, and the scans over them. */
@NullMarked
package dev.junkfood.mongo.embedded.internal.collection;

import org.jspecify.annotations.NullMarked;
