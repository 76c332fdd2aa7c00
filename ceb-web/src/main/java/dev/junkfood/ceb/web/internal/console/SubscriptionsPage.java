package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import dev.junkfood.ceb.web.internal.Query;
import java.util.List;

/** Each subscription with its lag, what blocks it, and what it has parked. */
record SubscriptionsPage(String notice, List<Card> cards) {
    record Card(
            String name,
            String state,
            String tone,
            long position,
            long last,
            String progress,
            String lag,
            String failure,
            String parked,
            List<StuckItem> items) {}

    static View of(Bus bus, Query query, boolean mayChange) {
        List<Card> cards = bus.subscriptions().list().stream()
                .map(status -> card(status, mayChange))
                .toList();
        return new View(
                "subscriptions",
                View.Section.SUBSCRIPTIONS,
                "Subscriptions",
                new SubscriptionsPage(Action.notice(query), cards));
    }

    private static Card card(SubscriptionStatus status, boolean mayChange) {
        String state = status.lag() == 0 ? "up to date" : "catching up";
        String tone = status.lag() == 0 ? "performed" : "queued";
        if (!status.running()) {
            state = "not running";
            tone = "refused";
        } else if (status.attempts() > 0) {
            state = "blocked";
            tone = "failed";
        }
        Reason error = status.error();
        long last = status.position() + status.lag();
        return new Card(
                status.name(),
                state,
                tone,
                last == 0 ? 1 : status.position(),
                Math.max(last, 1),
                Formats.number(status.position()) + " of " + Formats.number(last),
                Formats.count(status.lag(), "event"),
                error == null || status.attempts() == 0
                        ? ""
                        : "The next event has failed " + Formats.count(status.attempts(), "time") + ". "
                                + Formats.reason(error),
                Formats.count(status.parked().size(), "event"),
                status.parked().stream()
                        .map(event -> item(status.name(), event, mayChange))
                        .toList());
    }

    private static StuckItem item(String subscription, ParkedEvent event, boolean mayChange) {
        String about = "position " + Formats.number(event.position()) + " · parked after "
                + Formats.count(event.attempts(), "attempt") + (event.retrying() ? " · a retry is on its way" : "");
        return new StuckItem(
                Link.event(event.type(), event.eventId()),
                about,
                Formats.reason(event.error()),
                "subscriptions",
                Action.buttons(mayChange, Action.RETRY, Action.DISCARD),
                event.eventId(),
                subscription);
    }
}
