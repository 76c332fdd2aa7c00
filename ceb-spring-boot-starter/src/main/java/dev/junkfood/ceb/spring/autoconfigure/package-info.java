/** The entry point that Spring Boot loads. */
@NullMarked
package dev.junkfood.ceb.spring.autoconfigure;

import org.jspecify.annotations.NullMarked;
