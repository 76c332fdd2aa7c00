/** Shows an app the path below the prefix that it is mounted at. */
@NullMarked
package dev.junkfood.web.internal.mount;

import org.jspecify.annotations.NullMarked;
