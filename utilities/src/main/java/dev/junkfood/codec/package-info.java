/** Base32, Base64, hex and data URIs, on arrays, text and streams. */
@NullMarked
package dev.junkfood.codec;

import org.jspecify.annotations.NullMarked;
