/** Walks the log, to verify it or to export it. */
@NullMarked
package dev.junkfood.ceb.internal.audit;

import org.jspecify.annotations.NullMarked;
