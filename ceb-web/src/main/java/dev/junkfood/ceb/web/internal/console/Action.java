package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.subscription.Subscriptions;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.ceb.web.internal.Query;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What an operator can do from a page. Only a result's name travels through the redirect, so a link cannot put words on a page. */
enum Action {
    RETRY("Retry", "", "retried", "It will be tried again."),
    DISCARD("Discard", "Discard for good", "discarded", "It is discarded."),
    CANCEL("Cancel", "Cancel for good", "cancelled", "It is cancelled."),
    INTERRUPT("Interrupt", "Interrupt it now", "interrupted", "Its attempt is ended."),
    RESTORE("Restore", "", "restored", "The row is back in its place."),
    RESTORE_UNVERIFIED(
            "Restore unverified", "It is honest: sign and restore it", "restored", "The row is back in its place."),
    DISCARD_ROW("Discard", "Delete it and its events", "discarded", "It is discarded."),
    RESUME("Resume", "Go on without it", "resumed", "The subscription goes on."),
    RESET("Reset", "Start it from the beginning", "reset", "The subscription starts from the beginning."),
    REMOVE("Remove", "Forget its position", "removed", "The subscription is removed.");

    private static final String GONE = "gone";

    private final String label;
    private final String confirmation;
    private final String result;
    private final String notice;

    Action(String label, String confirmation, String result, String notice) {
        this.label = label;
        this.confirmation = confirmation;
        this.result = result;
        this.notice = notice;
    }

    /** A button. One with a confirmation acts only on a second click. */
    record Button(String value, String label, String confirmation) {}

    static List<Button> buttons(boolean mayChange, Action... actions) {
        return Stream.of(actions)
                .filter(action -> mayChange)
                .map(action -> new Button(action.toString(), action.label, action.confirmation))
                .toList();
    }

    /** Carries out a posted form, and returns the name of the result. */
    static String carryOut(Bus bus, boolean onParkedEvent, Query form, String origin) {
        form.required("action");
        Action action = form.choice("action", onParkedEvent ? List.of(RETRY, DISCARD) : List.of(values()))
                .orElseThrow();
        String id = form.required("id");
        boolean found = Failures.answering(() -> onParkedEvent
                ? action.onParkedEvent(bus.subscriptions(), form.required("subscription"), id, origin)
                : action.on(bus, id, origin));
        return found ? action.result : GONE;
    }

    static String notice(Query query) {
        Map<String, String> notices = new LinkedHashMap<>();
        Stream.of(values())
                .forEach(action ->
                        notices.put(action.result, action.notice + " Your request is recorded in the timeline."));
        notices.put(GONE, "It was no longer there. Someone else may have dealt with it.");
        return query.choice("done", List.copyOf(notices.keySet()))
                .map(notices::get)
                .orElse("");
    }

    private boolean onParkedEvent(Subscriptions subscriptions, String name, String id, String origin) {
        return this == RETRY
                ? subscriptions.retryParked(name, id, origin)
                : subscriptions.discardParked(name, id, origin);
    }

    private boolean on(Bus bus, String id, String origin) {
        return switch (this) {
            case RETRY -> bus.queue().retry(id, origin);
            case DISCARD -> bus.queue().discard(id, origin);
            case CANCEL -> bus.queue().cancel(id, origin);
            case INTERRUPT -> bus.queue().interrupt(id, origin);
            case RESTORE -> bus.queue().restore(id, origin);
            case RESTORE_UNVERIFIED -> bus.queue().restoreUnverified(id, origin);
            case DISCARD_ROW -> bus.queue().discardSetAside(id, origin);
            case RESUME -> bus.subscriptions().resume(id, origin);
            case RESET -> bus.subscriptions().reset(id, origin);
            case REMOVE -> bus.subscriptions().remove(id, origin);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
