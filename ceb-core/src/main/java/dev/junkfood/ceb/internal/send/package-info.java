/** The send path. {@link dev.junkfood.ceb.internal.send.CommandSender} shows its steps in order. */
@NullMarked
package dev.junkfood.ceb.internal.send;

import org.jspecify.annotations.NullMarked;
