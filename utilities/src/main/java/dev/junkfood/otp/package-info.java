/** One-time passwords: HOTP (RFC 4226), TOTP (RFC 6238) and {@code otpauth://} URIs. */
@NullMarked
package dev.junkfood.otp;

import org.jspecify.annotations.NullMarked;
