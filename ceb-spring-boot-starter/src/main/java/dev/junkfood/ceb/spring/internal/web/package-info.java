/** Joins the bus to servlet requests and to Spring MVC. */
@NullMarked
package dev.junkfood.ceb.spring.internal.web;

import org.jspecify.annotations.NullMarked;
