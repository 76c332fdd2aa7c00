package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.web.internal.Query;
import dev.junkfood.web.HttpException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What came of a retry or a discard. Only its name travels through the redirect, so a link cannot put words on a page. */
enum ActionResult {
    RETRIED("It will be tried again. Your request is recorded in the timeline."),
    DISCARDED("It is discarded. Your request is recorded in the timeline."),
    GONE("It was no longer there. Someone else may have dealt with it.");

    private final String notice;

    ActionResult(String notice) {
        this.notice = notice;
    }

    static String make(Bus bus, boolean deadLetter, Query form, String origin) {
        form.required("action");
        boolean retry = form.choice("action", List.of("retry", "discard")).equals(Optional.of("retry"));
        String id = form.required("id");
        boolean found;
        try {
            if (deadLetter) {
                found = retry ? bus.queue().retry(id, origin) : bus.queue().discard(id, origin);
            } else {
                String name = form.required("subscription");
                found = retry
                        ? bus.subscriptions().retryParked(name, id, origin)
                        : bus.subscriptions().discardParked(name, id, origin);
            }
        } catch (IllegalArgumentException e) {
            throw new HttpException(400, "BadRequest", String.valueOf(e.getMessage()));
        }
        ActionResult asked = retry ? RETRIED : DISCARDED;
        return (found ? asked : GONE).name().toLowerCase(Locale.ROOT);
    }

    static String notice(Query query) {
        return query.choice("done", List.of(values()))
                .map(change -> change.notice)
                .orElse("");
    }
}
