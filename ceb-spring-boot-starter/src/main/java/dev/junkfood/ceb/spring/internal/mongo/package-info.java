/** Finds or makes the MongoDB client, and opens the store. */
@NullMarked
package dev.junkfood.ceb.spring.internal.mongo;

import org.jspecify.annotations.NullMarked;
