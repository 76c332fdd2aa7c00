/** The store on MongoDB. Start at {@link dev.junkfood.ceb.mongo.MongoStore}. */
@NullMarked
package dev.junkfood.ceb.mongo;

import org.jspecify.annotations.NullMarked;
