package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.PersonErased;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Sends personal values and erases them beside the {@link Workload}, and checks guarantee 12. One serves all nodes. */
final class ErasureWorkload {
    private static final List<String> PEOPLE = List.of("p0", "p1", "kept", "p0");
    private static final int STEPS = 7;

    private final Consumer<Note> notes;
    private final Supplier<Store> server;

    /** The reviews whose sends have returned. */
    private final List<Review> sent = new ArrayList<>();

    /** By an erasure's reason, the values that were sent before it was asked for. */
    private final Map<String, List<String>> owed = new HashMap<>();

    /** The values of the erasures that have returned. */
    private final List<String> gone = new ArrayList<>();

    /** {@code goneBefore} is how many values were gone when it was sent. */
    record Review(String person, @Personal(of = "person") String name, int kind, int goneBefore)
            implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("reviews");
        }
    }

    record Reviewed(String person, @Personal(of = "person") String name) implements Event {}

    ErasureWorkload(Consumer<Note> notes, Supplier<Store> server) {
        this.notes = notes;
        this.server = server;
    }

    BusBuilder register(BusBuilder builder) {
        return builder.register(Reviewed.class).handle(Review.class, this::perform);
    }

    void run(Bus bus, String client, RandomGenerator random) {
        for (int step = 0; step < STEPS; step++) {
            String key = "<" + client + "-" + step + ">";
            try {
                if (step > 1 && random.nextInt(3) == 0) {
                    erase(bus, PEOPLE.get(random.nextInt(4) / 3), key);
                } else {
                    Review review = new Review(
                            PEOPLE.get(random.nextInt(PEOPLE.size())), "name" + key, random.nextInt(5), gone.size());
                    bus.sendCommand(
                            review,
                            random.nextInt(4) == 0
                                    ? SendOptions.defaults().withRunAt(Instant.EPOCH)
                                    : SendOptions.defaults());
                    sent.add(review);
                }
            } catch (StoreUnavailableException | SubjectBusyException | CommandFailedException e) {
                notes.accept(new Note(Note.Kind.TOLD, "reviewer", "", "", "nothing"));
            } catch (RuntimeException e) {
                notes.accept(Note.wrong("12: the step " + key + " threw " + e));
            }
        }
    }

    /** Checks the store at rest, and returns how many erasures were finished. */
    long check() {
        Store store = server.get();
        String all = trail(store)
                + Stream.of(PendingRow.State.values())
                        .map(state -> store.pending().list(state, 0, Integer.MAX_VALUE))
                        .toList();
        AuditLog audit = AuditLog.readOnly(store);
        List<CommandRecord> erasures =
                audit.commands(AuditQuery.all().type("ceb.erase")).items();
        erasures.forEach(
                erasure -> expectNone(owed.get(erasure.data().get("reason")), all, "is stored after its erasure"));
        expectNone(gone, all, "is stored after its erasure returned");
        if (audit.events(AuditQuery.all().type(PersonErased.TYPE)).items().size() != erasures.size()) {
            notes.accept(Note.wrong("12: the erasures and their events differ in number"));
        }
        sent.stream()
                .filter(review -> review.person().equals("kept") && !all.contains(review.name()))
                .forEach(review -> notes.accept(Note.wrong("12: " + review + " was erased unasked")));
        return erasures.size();
    }

    private void perform(Review review, CommandContext context) {
        String names = context.history().fold(Reviewed.class, "", (all, event) -> all + event.name());
        expectNone(gone.subList(0, review.goneBefore()), names, "is in a fold after its erasure");
        if (review.kind() == 0) {
            throw new Refusal("No", "Not " + review.name());
        } else if (review.kind() == 1) {
            context.schedule(new Review(review.person(), review.name(), 2, review.goneBefore()));
        }
        context.sendEvent(new Reviewed(review.person(), review.name()));
    }

    private void erase(Bus bus, String person, String reason) {
        List<String> names = sent.stream()
                .filter(review -> review.person().equals(person))
                .map(Review::name)
                .toList();
        owed.put(reason, names);
        bus.audit().erase(person, "eraser", reason);
        gone.addAll(names);
        // A late write may be in `pending` for a moment, so that is checked at rest.
        expectNone(names, trail(server.get()), "is in the trail when its erasure returns");
    }

    private static String trail(Store store) {
        return Stream.of(RecordKind.COMMAND, RecordKind.EVENT)
                .map(kind -> store.ledger()
                        .query(AuditQuery.all().limit(AuditQuery.MAX_LIMIT).toRecordQuery(kind, Long.MAX_VALUE)))
                .toList()
                .toString();
    }

    private void expectNone(List<String> values, String text, String fault) {
        values.stream().filter(text::contains).forEach(value -> notes.accept(Note.wrong("12: " + value + " " + fault)));
    }
}
