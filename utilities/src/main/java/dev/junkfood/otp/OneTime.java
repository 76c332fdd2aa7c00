package dev.junkfood.otp;

import dev.junkfood.codec.Base32;
import dev.junkfood.codec.DecodingException;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One-time passwords by counter (HOTP, RFC 4226) and by time (TOTP, RFC 6238). Codes are text, so leading zeros
 * survive. Thread-safe. The key appears in no {@code toString} and no error.
 */
public final class OneTime {
    private static final int DEFAULT_DIGITS = 6;
    private static final int MAX_RADIUS = 10;
    private static final int MAX_LOOK_AHEAD = 100;

    final Codes codes;
    final long stepSeconds;
    private final Clock clock;
    private final AtomicLong counter;

    private OneTime(Builder builder) {
        this.codes = builder.codes;
        this.stepSeconds = builder.stepSeconds;
        this.clock = builder.clock;
        this.counter = new AtomicLong(builder.counter);
    }

    /**
     * Returns the six-digit SHA-1 code for a counter.
     *
     * @throws IllegalArgumentException if the key is empty or the counter is negative
     */
    public static String hotp(byte[] key, long counter) {
        return hotp(key, counter, DEFAULT_DIGITS);
    }

    /**
     * Returns the SHA-1 code of 6 to 10 digits for a counter.
     *
     * @throws IllegalArgumentException if the key is empty, the counter is negative, or the digits are not from 6 to 10
     */
    public static String hotp(byte[] key, long counter, int digits) {
        return new Codes(key, Algorithm.SHA1, digits).at(counter);
    }

    /**
     * Returns {@code count} six-digit SHA-1 codes, starting at a counter.
     *
     * @throws IllegalArgumentException if the key is empty, the counter or the count is negative, or their sum
     *     overflows
     */
    public static List<String> hotpRange(byte[] key, long first, int count) {
        return hotpRange(key, first, count, DEFAULT_DIGITS);
    }

    /**
     * Returns {@code count} SHA-1 codes of 6 to 10 digits, starting at a counter.
     *
     * @throws IllegalArgumentException if the key is empty, the counter or the count is negative, their sum overflows,
     *     or the digits are not from 6 to 10
     */
    public static List<String> hotpRange(byte[] key, long first, int count, int digits) {
        return new Codes(key, Algorithm.SHA1, digits).range(first, count);
    }

    /** Returns a new random key of 20 bytes. */
    public static byte[] generateSecret() {
        return generateSecret(Algorithm.SHA1);
    }

    /** Returns a new random key as long as the algorithm's hash: 20, 32 or 64 bytes. */
    public static byte[] generateSecret(Algorithm algorithm) {
        byte[] key = new byte[algorithm.hashBytes];
        new SecureRandom().nextBytes(key);
        return key;
    }

    /**
     * Starts a generator with a copy of the key.
     *
     * @throws IllegalArgumentException if the key is empty
     */
    public static Builder builder(byte[] key) {
        return new Builder(key.clone());
    }

    /**
     * Starts a generator with a secret in Base32, in any case and grouping, as authenticator apps show it.
     *
     * @throws IllegalArgumentException if the secret holds no whole byte
     * @throws DecodingException if the secret is not Base32
     */
    public static Builder builderFromBase32(String secret) {
        return new Builder(Base32.decode(secret));
    }

    /** Returns the key in unpadded Base32, for a user to type into an authenticator app. */
    public String base32Secret() {
        return Base32.encoder().withoutPadding().encode(codes.key);
    }

    /** Returns the counter of the next code. Store it, and give it to the builder next time. */
    public long counter() {
        return counter.get();
    }

    /** Returns the next code without advancing. */
    public String peek() {
        return codes.at(counter.get());
    }

    /**
     * Returns the next codes without advancing.
     *
     * @throws IllegalArgumentException if the count is negative, or takes the counter past {@code Long.MAX_VALUE}
     */
    public List<String> peek(int count) {
        return codes.range(counter.get(), count);
    }

    /**
     * Returns the next code and advances. No two calls get the same counter.
     *
     * @throws IllegalArgumentException if the counter has reached {@code Long.MAX_VALUE}
     */
    public String next() {
        return next(1).get(0);
    }

    /**
     * Returns the next codes and advances past them.
     *
     * @throws IllegalArgumentException if the count is negative, or takes the counter past {@code Long.MAX_VALUE}
     */
    public List<String> next(int count) {
        while (true) {
            long first = counter.get();
            List<String> taken = codes.range(first, count);
            if (counter.compareAndSet(first, first + count)) {
                return taken;
            }
        }
    }

    /**
     * Checks a typed code, in constant time, against the next one and up to {@code lookAhead} (0 to 100) after it. A
     * match moves the counter past it, so each code is accepted once. Spaces and dashes are ignored.
     *
     * @return the counter that matched, or nothing
     * @throws IllegalArgumentException if the look-ahead is not from 0 to 100
     */
    public OptionalLong verifyHotp(String typed, int lookAhead) {
        Codes.within("The look-ahead", lookAhead, 0, MAX_LOOK_AHEAD);
        while (true) {
            long first = counter.get();
            long matched = codes.match(typed, first, first + Math.min(lookAhead, Long.MAX_VALUE - 1 - first));
            if (matched < 0) {
                return OptionalLong.empty();
            }
            if (counter.compareAndSet(first, matched + 1)) {
                return OptionalLong.of(matched);
            }
        }
    }

    /**
     * Returns the code for the clock's time.
     *
     * @throws IllegalArgumentException if the clock's time is before 1970
     */
    public String totp() {
        return totpAt(clock.instant());
    }

    /**
     * Returns the codes from {@code radius} (0 to 10) steps before now to as many after; none is before 1970.
     *
     * @throws IllegalArgumentException if the radius is not from 0 to 10, or the clock's time is before 1970
     */
    public List<String> totp(int radius) {
        long now = currentStep();
        long first = Math.max(0, now - checkRadius(radius));
        return codes.range(first, (int) (now + radius - first + 1));
    }

    /**
     * Returns the code for a time in or after 1970.
     *
     * @throws IllegalArgumentException if the time is before 1970
     */
    public String totpAt(Instant time) {
        return codes.at(stepAt(time));
    }

    /**
     * Returns the number of whole steps from 1970 to the time.
     *
     * @throws IllegalArgumentException if the time is before 1970
     */
    public long stepAt(Instant time) {
        if (time.isBefore(Instant.EPOCH)) {
            throw new IllegalArgumentException(time + " is before 1970, where steps start. Check the clock.");
        }
        return time.getEpochSecond() / stepSeconds;
    }

    /**
     * Returns a verifier for a key that was never used. It accepts {@code radius} (0 to 10) steps around now.
     *
     * @throws IllegalArgumentException if the radius is not from 0 to 10
     */
    public TotpVerifier verifier(int radius) {
        return verifier(radius, -1);
    }

    /**
     * Returns a verifier that also refuses every step up to the one last used; -1 stands for none.
     *
     * @throws IllegalArgumentException if the radius is not from 0 to 10, or the last step is below -1
     */
    public TotpVerifier verifier(int radius, long lastUsedStep) {
        return new TotpVerifier(
                this, checkRadius(radius), Codes.within("The last step", lastUsedStep, -1, Long.MAX_VALUE));
    }

    @Override
    public String toString() {
        return "OneTime[" + codes.algorithm + ", " + codes.digits + " digits, " + stepSeconds + " s steps]";
    }

    long currentStep() {
        return stepAt(clock.instant());
    }

    private static int checkRadius(int radius) {
        return (int) Codes.within("The radius", radius, 0, MAX_RADIUS);
    }

    /** Options for a generator, each checked at once. Not thread-safe. */
    public static final class Builder {
        private Codes codes;
        private long stepSeconds = 30;
        private long counter;
        private Clock clock = Clock.systemUTC();

        private Builder(byte[] key) {
            this.codes = new Codes(key, Algorithm.SHA1, DEFAULT_DIGITS);
        }

        /**
         * Sets the length of a code, from 6 to 10. Default: 6.
         *
         * @throws IllegalArgumentException if the length is not from 6 to 10
         */
        public Builder digits(int digits) {
            codes = new Codes(codes.key, codes.algorithm, digits);
            return this;
        }

        /** Sets the hash. Default: SHA-1. */
        public Builder algorithm(Algorithm algorithm) {
            codes = new Codes(codes.key, Objects.requireNonNull(algorithm, "algorithm"), codes.digits);
            return this;
        }

        /**
         * Sets the counter of the first HOTP code. Default: 0.
         *
         * @throws IllegalArgumentException if the counter is negative
         */
        public Builder counter(long counter) {
            this.counter = Codes.checkCounter(counter);
            return this;
        }

        /**
         * Sets how long a TOTP code lasts, in whole seconds. Default: 30 seconds.
         *
         * @throws IllegalArgumentException if the step is under a second, or has a fraction of one
         */
        public Builder step(Duration step) {
            if (step.toSeconds() < 1 || step.toNanosPart() != 0) {
                throw new IllegalArgumentException("The step is " + step + ". Make it whole seconds, at least 1.");
            }
            this.stepSeconds = step.toSeconds();
            return this;
        }

        /** Sets the clock for TOTP. Default: the system's. */
        public Builder clock(Clock clock) {
            this.clock = Objects.requireNonNull(clock, "clock");
            return this;
        }

        /** Returns a new generator with a counter of its own. */
        public OneTime build() {
            return new OneTime(this);
        }
    }
}
