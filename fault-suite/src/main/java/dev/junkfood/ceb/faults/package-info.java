/** Attempts to break the guarantees. All are tests; without this file Maven warns that there are no main classes. */
@NullMarked
package dev.junkfood.ceb.faults;

import org.jspecify.annotations.NullMarked;
