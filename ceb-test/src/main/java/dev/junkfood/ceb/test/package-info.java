/** For tests: {@link dev.junkfood.ceb.test.CommandFixture} for an application's commands, and {@link dev.junkfood.ceb.test.StoreContract} for a store. */
@NullMarked
package dev.junkfood.ceb.test;

import org.jspecify.annotations.NullMarked;
