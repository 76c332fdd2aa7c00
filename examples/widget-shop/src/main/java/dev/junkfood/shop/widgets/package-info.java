/** What the shop does: its commands, its events and its read model. */
@NullMarked
package dev.junkfood.shop.widgets;

import org.jspecify.annotations.NullMarked;
