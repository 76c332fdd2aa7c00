package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * A database that is as weak as the store's contract allows: it shows writes before they are durable and can lose them,
 * its stamps tie, and its clock can step back.
 */
final class SimulatedServer {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private final Scheduler scheduler;
    private final List<Function<Store, ?>> journal = new ArrayList<>();
    private final Map<String, Long> stamps = new HashMap<>();
    private final long stampMillis;
    private Store data = new InMemoryStore();
    private int durable;
    private int crashes;
    private long clockSetBack;

    SimulatedServer(Scheduler scheduler) {
        this.scheduler = scheduler;
        this.stampMillis = scheduler.chance(0.3) ? 20 : 1;
    }

    Store data() {
        return data;
    }

    Instant now() {
        return START.plusMillis(scheduler.now() / Scheduler.MILLI - clockSetBack);
    }

    void setClockBack(long millis) {
        clockSetBack += millis;
    }

    <T> T apply(Function<Store, T> write) {
        journal.add(write);
        return write.apply(data);
    }

    int update(PendingRows.Change change) {
        int applied = apply(store -> store.pending().update(List.of(change)));
        if (applied == 1) {
            stamps.put(change.next().token(), now().toEpochMilli() / stampMillis);
        }
        return applied;
    }

    List<PendingRow> finished() {
        return data.pending().finished(Integer.MAX_VALUE).stream()
                .map(row -> new PendingRow(Map.of(
                        "_id",
                        row.id(),
                        "token",
                        row.token(),
                        "stamp",
                        stamps.get(row.token()),
                        "serial",
                        row.fields().get("serial"))))
                .toList();
    }

    int applied() {
        return journal.size();
    }

    void makeDurable(int upTo) {
        durable = Math.max(durable, upTo);
    }

    boolean showsWhatItCouldLose() {
        return durable < journal.size();
    }

    int crashes() {
        return crashes;
    }

    void crash() {
        crashes++;
        journal.subList(scheduler.random.nextInt(durable, journal.size()), journal.size())
                .clear();
        Store recovered = new InMemoryStore();
        journal.forEach(write -> Objects.requireNonNull(write.apply(recovered)));
        data = recovered;
    }
}
