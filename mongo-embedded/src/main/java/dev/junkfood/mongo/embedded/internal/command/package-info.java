/** The database commands that the server answers. */
@NullMarked
package dev.junkfood.mongo.embedded.internal.command;

import org.jspecify.annotations.NullMarked;
