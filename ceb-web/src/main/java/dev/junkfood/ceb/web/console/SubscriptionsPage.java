package dev.junkfood.ceb.web.console;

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
            List<Stuck> items) {}

    static View of(Bus bus, Query query, boolean mayChange) {
        List<Card> cards = bus.subscriptions().list().stream()
                .map(status -> card(status, mayChange))
                .toList();
        return new View(
                "subscriptions",
                View.Section.SUBSCRIPTIONS,
                "Subscriptions",
                new SubscriptionsPage(Change.notice(query), cards));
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
                Words.number(status.position()) + " of " + Words.number(last),
                Words.count(status.lag(), "event"),
                error == null || status.attempts() == 0
                        ? ""
                        : "The next event has failed " + Words.count(status.attempts(), "time") + ". "
                                + Words.reason(error),
                Words.count(status.parked().size(), "event"),
                status.parked().stream()
                        .map(event -> item(status.name(), event, mayChange))
                        .toList());
    }

    private static Stuck item(String subscription, ParkedEvent event, boolean mayChange) {
        String about = "position " + Words.number(event.position()) + " · parked after "
                + Words.count(event.attempts(), "attempt") + (event.retrying() ? " · a retry is on its way" : "");
        return new Stuck(
                Link.event(event.type(), event.eventId()),
                about,
                Words.reason(event.error()),
                mayChange ? "subscriptions" : "",
                event.eventId(),
                subscription);
    }
}
