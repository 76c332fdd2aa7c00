package dev.junkfood.ceb.web;

import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies the application's word on who is asking and what they may do. */
final class Access {
    private Access() {}

    static <T> T required(@Nullable T rule, String call, String purpose) {
        if (rule == null) {
            throw new IllegalStateException("There is no open default. Say " + purpose + " with " + call + ".");
        }
        return rule;
    }

    static String originOf(HttpServletRequest request, Function<HttpServletRequest, @Nullable String> origins) {
        String origin = origins.apply(request);
        if (origin == null || origin.isBlank()) {
            throw new HttpException(403, "Forbidden", "The server does not know who is asking. Sign in first.");
        }
        return origin;
    }

    static void check(boolean allowed, String toDo) {
        if (!allowed) {
            throw new HttpException(
                    403, "Forbidden", "You are not allowed to " + toDo + ". Ask the application's owner for access.");
        }
    }
}
