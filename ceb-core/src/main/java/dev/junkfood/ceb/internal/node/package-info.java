/** One bus's working parts, wired together. */
@NullMarked
package dev.junkfood.ceb.internal.node;

import org.jspecify.annotations.NullMarked;
