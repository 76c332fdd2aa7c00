package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.PersonErased;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasurePreview;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.MessageRecord;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The examples of docs/erasure.md. */
class ErasureManualTest {
    // snippet: erasure-mark
    record WidgetReviewed(
            String name,
            String customer,
            @Personal(of = "customer") String author,
            int stars) implements Event {}
    // end snippet

    private final InMemoryStore store = new InMemoryStore();

    @Test
    void aPersonIsShownTheirDataAndErasedFromTheLogAndAReadModel() {
        Map<String, String> authors = new HashMap<>();
        try (Bus bus = builder().build()) {
            // snippet: erasure-subscribe
            bus.subscribe("authors", Event.class, (event, record) -> {
                if (event instanceof WidgetReviewed review && review.author() != null) {
                    authors.put(review.customer(), review.author());
                } else if (event instanceof PersonErased erased) {
                    authors.remove(erased.person());
                }
            });
            // end snippet
            bus.sendEvent(new WidgetReviewed("Sprocket", "c42", "Ann Adams", 5));
            bus.sendEvent(new WidgetReviewed("Sprocket", "c43", "Bob Brown", 2));
            bus.step();
            assertThat(authors).hasSize(2);

            // snippet: erasure-erase
            List<MessageRecord> theirs = bus.audit().dataOf("c42");
            bus.audit().erase("c42", "user:7", "request 2031"); // the person, who asks, and why
            // end snippet

            bus.step();
            assertThat(theirs).extracting(record -> record.data().get("author")).containsExactly("Ann Adams");
            assertThat(bus.audit().dataOf("c42")).isEmpty();
            assertThat(authors).containsOnlyKeys("c43");
        }
    }

    @Test
    void oldValuesAreErasedByAge() {
        try (Bus earlier = builder()
                        .clock(Clock.offset(Clock.systemUTC(), Duration.ofDays(-731)))
                        .build();
                Bus bus = builder().build()) {
            earlier.sendEvent(new WidgetReviewed("Sprocket", "c42", "Ann Adams", 5));
            bus.sendEvent(new WidgetReviewed("Sprocket", "c43", "Bob Brown", 2));

            // snippet: erasure-age
            Erasure old = Erasure.ofValuesBefore(Instant.now().minus(Duration.ofDays(730)));
            ErasurePreview preview = bus.audit().preview(old);
            ErasureReport report = bus.audit().erase(old, "retention", "kept for two years");
            // end snippet

            assertThat(List.of(preview.values(), report.values())).containsExactly(1L, 1L);
            assertThat(bus.audit().dataOf("c43")).hasSize(1);
        }
    }

    private BusBuilder builder() {
        return Bus.builder(store).register(WidgetReviewed.class).steppedByHand();
    }
}
