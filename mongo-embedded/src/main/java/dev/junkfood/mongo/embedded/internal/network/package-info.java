/** Sockets and the wire protocol. */
@NullMarked
package dev.junkfood.mongo.embedded.internal.network;

import org.jspecify.annotations.NullMarked;
