/** A durable MongoDB-protocol server in the process. Start with {@link dev.junkfood.mongo.embedded.EmbeddedMongo}. */
@NullMarked
package dev.junkfood.mongo.embedded;

import org.jspecify.annotations.NullMarked;
