package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What came of a {@link CommandFixture}'s command. Each check throws {@link AssertionError} if it does not hold. */
public final class CommandResult {
    private final Outcome outcome;
    private final List<BaseEvent> readBack;
    private final List<Command> scheduled;
    private final List<String> cancels;

    /** {@code readBack} holds the events as read from their records, unless the outcome's own are those already. */
    CommandResult(
            Outcome outcome, List<BaseEvent> readBack, Optional<CommandRecord> record, Map<String, Command> sentById) {
        this.scheduled = record.stream()
                .flatMap(command -> command.scheduled().stream())
                .map(id -> requireNonNull(sentById.get(id)))
                .toList();
        this.cancels = record.map(CommandRecord::cancels).orElse(List.of());
        this.outcome = outcome;
        this.readBack = readBack;
    }

    /**
     * Checks that it was performed, with exactly these events in this order, both as they were sent and as they read back
     * from the store. A failure shows the fields that differ.
     */
    public CommandResult thenEvents(Event... events) {
        expect(Outcome.Status.PERFORMED);
        Event[] expected = Arrays.stream(events).map(Event::unwrap).toArray(Event[]::new);
        List<Event> actual = outcome.events(Event.class);
        assertThat(classes(actual)).as("the events").isEqualTo(classes(List.of(expected)));
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual.get(i))
                    .as("event %d, %s", i + 1, expected[i].getClass().getSimpleName())
                    .usingRecursiveComparison()
                    .ignoringFieldsOfTypes(EventRecord.class)
                    .isEqualTo(expected[i]);
        }
        // An executor or an interceptor of the application's may have kept an event from being stored.
        if (classes(readBack).equals(classes(actual))) {
            for (int i = 0; i < expected.length; i++) {
                assertThat(Event.unwrap(readBack.get(i)))
                        .as(
                                "event %d, %s, as it reads back",
                                i + 1, expected[i].getClass().getSimpleName())
                        .usingRecursiveComparison(
                                StoredFields.comparison(readBack.get(i).record().data()))
                        .isEqualTo(expected[i]);
            }
        }
        return this;
    }

    /** As {@link #thenEvents(Event...)}. */
    public CommandResult thenEvents(BaseEvent... expected) {
        return thenEvents((Event[]) expected);
    }

    /** Checks that it was performed, with exactly these events on one of its subjects, in this order. */
    public CommandResult thenEventsOn(String subject, Event... events) {
        expect(Outcome.Status.PERFORMED);
        assertSame(
                "the events on " + subject,
                outcome.events().stream()
                        .filter(event -> event.record().subjects().contains(subject))
                        .map(Event::unwrap)
                        .toList(),
                Arrays.stream(events).map(Event::unwrap).toList());
        return this;
    }

    /** Checks that it scheduled exactly these commands, in this order. */
    public CommandResult thenScheduled(Command... commands) {
        assertSame("the scheduled commands", scheduled, List.of(commands));
        return this;
    }

    /** Checks that it asked to cancel exactly the commands with these ids. */
    public CommandResult thenCancelled(String... ids) {
        assertThat(cancels).as("the cancelled ids").containsExactlyInAnyOrder(ids);
        return this;
    }

    /** Checks that it was refused with this code. */
    public CommandResult thenRefused(String code) {
        expect(Outcome.Status.REFUSED);
        assertThat(outcome.refusal().orElseThrow().code())
                .as("the code of %s", outcome)
                .isEqualTo(code);
        return this;
    }

    /** Checks that it was invalid, with violations on exactly these fields. */
    public CommandResult thenViolations(String... fields) {
        expect(Outcome.Status.INVALID);
        assertThat(outcome.violations().stream()
                        .map(Violation::field)
                        .distinct()
                        .toList())
                .as("the fields of %s", outcome)
                .containsExactlyInAnyOrder(fields);
        return this;
    }

    /** Returns the outcome, for checks of your own. */
    public Outcome outcome() {
        return outcome;
    }

    private static void assertSame(String what, List<?> actual, List<?> expected) {
        assertThat(actual.stream().map(message -> message.getClass().getName()).toList())
                .as(what)
                .isEqualTo(expected.stream()
                        .map(message -> message.getClass().getName())
                        .toList());
        assertThat((Object) actual)
                .as(what)
                .usingRecursiveComparison()
                .ignoringFieldsOfTypes(EventRecord.class)
                .isEqualTo(expected);
    }

    private void expect(Outcome.Status status) {
        if (outcome.status() != status) {
            String events = outcome.events().isEmpty() ? "" : " with " + classes(outcome.events());
            throw new AssertionError("Expected the command to be " + status + ", but it was " + outcome + events);
        }
    }

    private static List<String> classes(List<? extends Event> events) {
        return events.stream()
                .map(event -> Event.unwrap(event).getClass().getName())
                .toList();
    }
}
