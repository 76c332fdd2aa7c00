/** Error statuses, and what the failures of containers and frameworks mean. */
@NullMarked
package dev.junkfood.web.internal.error;

import org.jspecify.annotations.NullMarked;
