/** Starts the shop: its configuration, its database and its server. */
@NullMarked
package dev.junkfood.shop;

import org.jspecify.annotations.NullMarked;
