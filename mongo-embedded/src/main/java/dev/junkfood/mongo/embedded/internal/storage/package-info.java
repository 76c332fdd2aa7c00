/** The set of collections, and the journal that makes it durable. */
@NullMarked
package dev.junkfood.mongo.embedded.internal.storage;

import org.jspecify.annotations.NullMarked;
