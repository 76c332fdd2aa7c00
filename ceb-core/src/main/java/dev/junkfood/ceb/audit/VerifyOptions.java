package dev.junkfood.ceb.audit;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Head;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to verify. Immutable: each method returns new options. */
public final class VerifyOptions {
    private static final VerifyOptions DEFAULTS = new VerifyOptions(null, null, (done, total) -> {});

    private final @Nullable Head earlierHead;
    private final @Nullable SigningKeys keys;
    private final Progress progress;

    private VerifyOptions(@Nullable Head earlierHead, @Nullable SigningKeys keys, Progress progress) {
        this.earlierHead = earlierHead;
        this.keys = keys;
        this.progress = progress;
    }

    /** Returns the defaults: no earlier head, the bus's own keys if it has any, and no progress reports. */
    public static VerifyOptions defaults() {
        return DEFAULTS;
    }

    /**
     * Also checks that the log still holds everything that it held when it had this head.
     *
     * @throws IllegalArgumentException if it is not a head as {@link Verification#head()} gives it
     */
    public VerifyOptions withEarlierHead(String head) {
        return new VerifyOptions(Head.parse(head), keys, progress);
    }

    /** Checks the pages' signatures with these keys. */
    public VerifyOptions withKeys(SigningKeys signingKeys) {
        return new VerifyOptions(earlierHead, requireNonNull(signingKeys, "signingKeys"), progress);
    }

    /** Reports progress, on the verifying thread, after each page. */
    public VerifyOptions withProgress(Progress listener) {
        return new VerifyOptions(earlierHead, keys, requireNonNull(listener, "listener"));
    }

    /** Returns the earlier head. */
    public Optional<String> earlierHead() {
        return Optional.ofNullable(earlierHead).map(Head::toString);
    }

    /** Returns the keys. */
    public Optional<SigningKeys> keys() {
        return Optional.ofNullable(keys);
    }

    /** Returns the progress listener. */
    public Progress progress() {
        return progress;
    }

    /** Hears how far a verification has come. */
    @FunctionalInterface
    public interface Progress {
        /** Called with the records checked so far, and the total; the total is 0 for an export, where it is unknown. */
        void checked(long records, long total);
    }
}
