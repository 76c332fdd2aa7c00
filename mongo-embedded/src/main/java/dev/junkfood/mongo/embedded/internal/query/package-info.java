/** Filters, sorts and projections. */
@NullMarked
package dev.junkfood.mongo.embedded.internal.query;

import org.jspecify.annotations.NullMarked;
