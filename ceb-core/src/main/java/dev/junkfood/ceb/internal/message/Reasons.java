package dev.junkfood.ceb.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.internal.binding.codec.Secrets;
import dev.junkfood.ceb.store.Reason;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes text that is fit to store out of whatever an exception says. */
public final class Reasons {
    private static final int LONGEST = 2_000;

    private Reasons() {}

    public static Reason of(Throwable failure, List<String> secrets) {
        String name = failure.getClass().getSimpleName();
        return of(name.isEmpty() ? failure.getClass().getName() : name, failure.getMessage(), secrets);
    }

    public static Reason of(String code, @Nullable String message, List<String> secrets) {
        return new Reason(storable(code), storable(scrub(message == null ? "" : message, secrets)));
    }

    /** Takes personal values out of an error's message. */
    public static Reason without(List<String> values, Reason error) {
        List<String> longestFirst = values.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
        return values.isEmpty()
                ? error
                : new Reason(error.code(), storable(Secrets.scrub(error.message(), longestFirst)));
    }

    /** Returns whether printing the exception, with its causes, would show a secret. */
    public static boolean reveals(Throwable failure, List<String> secrets) {
        return !secrets.isEmpty() && reveals(failure, secrets, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    /** Returns whether the text survives UTF-8: it has no unpaired surrogate. */
    public static boolean isWellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return UTF_8.newEncoder().canEncode(text);
            }
        }
        return true;
    }

    private static boolean reveals(@Nullable Throwable failure, List<String> secrets, Set<Throwable> seen) {
        if (failure == null || !seen.add(failure)) {
            return false;
        }
        String said = String.valueOf(failure.getLocalizedMessage());
        return secrets.stream().anyMatch(said::contains)
                || reveals(failure.getCause(), secrets, seen)
                || Arrays.stream(failure.getSuppressed()).anyMatch(other -> reveals(other, secrets, seen));
    }

    /** Marks every occurrence before replacing any, so that overlapping secrets leave no part behind. */
    private static String scrub(String text, List<String> secrets) {
        BitSet hidden = new BitSet();
        for (String secret : secrets) {
            for (int at = text.indexOf(secret); at >= 0 && at < LONGEST * 4; at = text.indexOf(secret, at + 1)) {
                hidden.set(at, at + secret.length());
            }
        }
        StringBuilder scrubbed = new StringBuilder();
        for (int i = 0; i < Math.min(text.length(), LONGEST * 4); i++) {
            if (!hidden.get(i)) {
                scrubbed.append(text.charAt(i));
            } else if (i == 0 || !hidden.get(i - 1)) {
                scrubbed.append("[redacted]");
            }
        }
        return scrubbed.toString();
    }

    private static String storable(String text) {
        String cut = text.length() > LONGEST ? text.substring(0, LONGEST) + "…" : text;
        return isWellFormed(cut) ? cut : new String(cut.getBytes(UTF_8), UTF_8);
    }
}
