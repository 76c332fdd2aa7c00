/** What the apps share: mount paths, filters and JSON answers. Not public API. */
@NullMarked
package dev.junkfood.ceb.web.internal;

import org.jspecify.annotations.NullMarked;
