/** What a Spring Boot application adds to the bus that the starter makes. */
@NullMarked
package dev.junkfood.ceb.spring;

import org.jspecify.annotations.NullMarked;
