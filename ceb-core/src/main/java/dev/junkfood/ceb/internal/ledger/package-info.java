/** The ledger: pages, their hash chain, and the sequencer that writes them. */
@NullMarked
package dev.junkfood.ceb.internal.ledger;

import org.jspecify.annotations.NullMarked;
