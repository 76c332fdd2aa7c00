package dev.junkfood.otp;

import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Accepts each time-based code once. Thread-safe. It remembers the last step in memory: to hold across restarts and
 * machines, store the step that {@link #verify} returns and give it to {@link OneTime#verifier(int, long)}. Limiting
 * the number of attempts is the application's job.
 */
public final class TotpVerifier {
    private final OneTime oneTime;
    private final int radius;
    private final AtomicLong lastUsedStep;

    TotpVerifier(OneTime oneTime, int radius, long lastUsedStep) {
        this.oneTime = oneTime;
        this.radius = radius;
        this.lastUsedStep = new AtomicLong(lastUsedStep);
    }

    /**
     * Checks a typed code in constant time. Spaces and dashes are ignored.
     *
     * @return the step that matched; nothing if the code is wrong, or its step is at or before the last one used
     * @throws IllegalArgumentException if the clock's time is before 1970
     */
    public OptionalLong verify(String typed) {
        long now = oneTime.currentStep();
        long step = oneTime.codes.match(typed, Math.max(0, now - radius), now + radius);
        return step > lastUsedStep.getAndAccumulate(step, Math::max) ? OptionalLong.of(step) : OptionalLong.empty();
    }
}
