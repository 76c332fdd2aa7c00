/** Reads and checks the {@code ceb.*} properties. */
@NullMarked
package dev.junkfood.ceb.spring.internal.settings;

import org.jspecify.annotations.NullMarked;
