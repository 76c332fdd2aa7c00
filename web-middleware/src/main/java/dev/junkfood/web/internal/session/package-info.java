/** The session that lasts for one request. */
@NullMarked
package dev.junkfood.web.internal.session;

import org.jspecify.annotations.NullMarked;
