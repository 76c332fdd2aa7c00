/** What a store must do, the records it holds, and a store in memory. Applications use the records and the exceptions; the rest is for the author of a new store. */
@NullMarked
package dev.junkfood.ceb.store;

import org.jspecify.annotations.NullMarked;
