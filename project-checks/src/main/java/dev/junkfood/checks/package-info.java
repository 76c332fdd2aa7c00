/** Checks on the whole project. All are tests; without this file Maven warns that there are no main classes. */
@NullMarked
package dev.junkfood.checks;

import org.jspecify.annotations.NullMarked;
