/** A test slice for a Spring Boot application's commands. */
@NullMarked
package dev.junkfood.ceb.spring.test;

import org.jspecify.annotations.NullMarked;
