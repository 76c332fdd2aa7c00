/** Servlet filters that work alone or in a {@code Stack}, and {@code Params}, which reads a request's input. */
@NullMarked
package dev.junkfood.web;

import org.jspecify.annotations.NullMarked;
