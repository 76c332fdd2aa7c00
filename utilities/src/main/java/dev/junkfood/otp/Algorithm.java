package dev.junkfood.otp;

/** The hash under a one-time password's HMAC. */
public enum Algorithm {
    /** SHA-1, the default of both RFCs and of {@code otpauth://} URIs. */
    SHA1("SHA-1", 64, 20),
    /** SHA-256. */
    SHA256("SHA-256", 64, 32),
    /** SHA-512. */
    SHA512("SHA-512", 128, 64);

    final String hash;
    final int blockBytes;
    final int hashBytes;

    Algorithm(String hash, int blockBytes, int hashBytes) {
        this.hash = hash;
        this.blockBytes = blockBytes;
        this.hashBytes = hashBytes;
    }
}
