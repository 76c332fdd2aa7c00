/** Walks the log, to verify it or to export it. */
@NullMarked
package dev.junkfood.ceb.audit.internal;

import org.jspecify.annotations.NullMarked;
