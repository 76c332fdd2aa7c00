package dev.junkfood.ceb.internal.binding.codec;

/** What a value is written for. */
public enum WriteMode {
    /** For the audit log: each sensitive value becomes {@code [redacted]}. */
    REDACTED,
    /** As {@link #REDACTED}, with each personal value inside a {@link StoredData.Owned}. */
    WITH_OWNERS,
    /** For the encrypted copy that a queued command keeps. */
    WITH_SECRETS,
    /** For {@link StoredData#same} alone: sets are marked as unordered, and sensitive and server-set values match any. */
    IDENTITY
}
