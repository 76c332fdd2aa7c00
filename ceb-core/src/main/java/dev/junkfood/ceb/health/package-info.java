/** What a health check finds. */
@NullMarked
package dev.junkfood.ceb.health;

import org.jspecify.annotations.NullMarked;
