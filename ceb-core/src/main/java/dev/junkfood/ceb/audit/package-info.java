/** Queries on the audit log, its signing keys, and the results of verifying it. */
@NullMarked
package dev.junkfood.ceb.audit;

import org.jspecify.annotations.NullMarked;
