/** Parses a query, a form, a multipart form or JSON, within limits. */
@NullMarked
package dev.junkfood.web.internal.input;

import org.jspecify.annotations.NullMarked;
