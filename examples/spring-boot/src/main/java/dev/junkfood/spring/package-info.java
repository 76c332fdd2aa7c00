/** The bus, the filters and the audit console in a Spring Boot application. Start with {@link Wiring}. */
@NullMarked
package dev.junkfood.spring;

import org.jspecify.annotations.NullMarked;
