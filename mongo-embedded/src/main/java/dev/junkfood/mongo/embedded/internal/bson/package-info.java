/** BSON documents: reading, writing, editing and comparing them. */
@NullMarked
package dev.junkfood.mongo.embedded.internal.bson;

import org.jspecify.annotations.NullMarked;
