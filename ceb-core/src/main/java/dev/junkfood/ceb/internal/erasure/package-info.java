/** Finds what an erasure covers, records it in the ledger, and removes it. */
@NullMarked
package dev.junkfood.ceb.internal.erasure;

import org.jspecify.annotations.NullMarked;
