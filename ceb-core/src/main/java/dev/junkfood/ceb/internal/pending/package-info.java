/** A row's life in {@code pending}: saved, leased, committed or taken over. */
@NullMarked
package dev.junkfood.ceb.internal.pending;

import org.jspecify.annotations.NullMarked;
