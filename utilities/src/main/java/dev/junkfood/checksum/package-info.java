/** Adler-32, on the JDK and as a rolling checksum. */
@NullMarked
package dev.junkfood.checksum;

import org.jspecify.annotations.NullMarked;
