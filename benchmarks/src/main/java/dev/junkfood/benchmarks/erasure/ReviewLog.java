package dev.junkfood.benchmarks.erasure;

import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.mongo.MongoStore;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A server of its own with a log of reviews, in which each person has as many as any other, spread over all of it. */
final class ReviewLog implements AutoCloseable {
    static final int REVIEWS_A_PERSON = 100;

    /** Many events to a command, since it is the events that have to be there, and sends would take most of the time. */
    private static final int REVIEWS_A_COMMAND = 200;

    private final Server server = new Server(2048);
    private final Scratch scratch = Scratch.on(server.client());
    private final Bus bus;
    private final int people;
    private final String head;
    private int erasedPeople;

    record ImportReviews(long first) implements Command {}

    record Reviewed(
            String customer,
            @Personal(of = "customer") @Nullable String author,
            @Personal(of = "customer") @Nullable String text,
            int stars)
            implements Event {}

    ReviewLog(int reviews) {
        people = reviews / REVIEWS_A_PERSON;
        bus = Bus.builder(MongoStore.builder(scratch.database())
                        .timeout(Duration.ofMinutes(1))
                        .open())
                .storeWait(Duration.ofMinutes(2))
                .register(Reviewed.class)
                .handle(ImportReviews.class, this::importReviews)
                .build();
        Load.of(4, reviews / REVIEWS_A_COMMAND).run(number -> {
            bus.sendCommand(new ImportReviews(number * REVIEWS_A_COMMAND));
            bus.audit().lastPosition();
        });
        Check.count("reviews", reviews, bus.audit().lastPosition());
        head = bus.audit().head();
    }

    /** Erases some people who are still there, and returns how many that makes a second. */
    double erasePeople(int count) {
        return Load.of(1, count)
                .rate(number -> Check.count(
                        "erased records",
                        REVIEWS_A_PERSON,
                        bus.audit()
                                .erase("c" + erasedPeople++, "benchmark", "measured")
                                .records()));
    }

    /** Reads the data of some people who are still there, and returns how many that makes a second. */
    double readPeople(int count) {
        return Load.of(1, count)
                .rate(number -> Check.count(
                        "records of a person",
                        REVIEWS_A_PERSON,
                        bus.audit()
                                .dataOf("c" + ThreadLocalRandom.current().nextInt(erasedPeople, people))
                                .size()));
    }

    /** Erases every value that is left, and returns the records a second. */
    double eraseByAge() {
        long left = (long) (people - erasedPeople) * REVIEWS_A_PERSON;
        erasedPeople = people;
        return left
                * Load.of(1, 1)
                        .rate(number -> Check.count(
                                "erased records",
                                left,
                                bus.audit()
                                        .erase(Erasure.ofValuesBefore(Instant.now()), "benchmark", "measured")
                                        .records()));
    }

    /** Verifies against the head from before any erasure, and returns the records a second. */
    double verify() {
        long start = System.nanoTime();
        Verification result = bus.audit().verify(VerifyOptions.defaults().withEarlierHead(head));
        Check.count("problems", 0, result.problemCount());
        Check.count("records verified as erased", (long) erasedPeople * REVIEWS_A_PERSON, result.erasedRecords());
        return result.records() * 1e9 / (System.nanoTime() - start);
    }

    @Override
    public void close() {
        try (server;
                scratch) {
            bus.close();
        }
    }

    private void importReviews(ImportReviews batch, CommandContext context) {
        for (long number = batch.first(); number < batch.first() + REVIEWS_A_COMMAND; number++) {
            context.sendEvent(
                    new Reviewed("c" + number % people, "Author " + number % people, "Review number " + number, 4));
        }
    }
}
