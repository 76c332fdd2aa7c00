/** Additions to the Servlet API that several features share. */
@NullMarked
package dev.junkfood.web.internal.servlet;

import org.jspecify.annotations.NullMarked;
