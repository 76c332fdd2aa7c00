package dev.junkfood.benchmarks.growth;

import dev.junkfood.benchmarks.harness.Comparison;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Suite;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/** The {@code growth} suite: each ratio is the speed on the fuller store to the speed on the emptier one. */
public final class GrowthSuite implements Suite {
    private final Effort effort;
    private final Report report;
    private final List<Site> filled = new ArrayList<>();
    private final int small;
    private final int sends;

    /** Starts nothing yet. */
    public GrowthSuite(Effort effort, Report report) {
        this.effort = effort;
        this.report = report;
        small = effort.pick(120, 20_000, 100_000);
        // Few, because each run adds to the stores.
        sends = effort.pick(32, 1000, 3000);
    }

    @Override
    public List<Row> rows() {
        Duration time = effort.millis(10, 300, 1000);
        // The reads come first, while the stores have exactly their stated sizes.
        return List.of(
                new Row("history-10x", name -> tenfold(name, effort.pick(0, 3, 3), site -> site.readHistories(time))),
                new Row("tail-10x", name -> tenfold(name, effort.pick(0, 3, 3), site -> site.readTail(time))),
                new Row("send-10x", name -> tenfold(name, effort.pick(0, 1, 1), site -> site.send(sends))),
                unlessQuick(new Row("hot-subject-100x", this::hotSubject)),
                unlessQuick(new Row("send-with-backlog", this::backlog)));
    }

    /** On a slow machine, filling the two stores leaves no room for more in two minutes. */
    private Row unlessQuick(Row row) {
        return effort == Effort.QUICK
                ? new Row(row.name(), name -> report.skipped(name, "it takes too long. Run it without --quick."))
                : row;
    }

    @Override
    public void close() {
        filled.forEach(Site::close);
        filled.clear();
    }

    private void tenfold(String name, int warmUps, Function<Site, Double> run) {
        if (filled.isEmpty()) {
            filled.add(new Site());
            filled.get(0).fill(small * 10);
            filled.add(new Site());
            // A colder server would flatter the ratio.
            filled.get(1).warmUp(effort.pick(0, 30_000, small * 2));
            filled.get(1).fill(small);
        }
        Comparison.alternate(warmUps, () -> run.apply(filled.get(0)), () -> run.apply(filled.get(1)));
        report.ratio(
                name,
                "0.8",
                small + " stored commands, to our " + small * 10,
                Comparison.alternate(
                        effort.pick(1, 7, 9), () -> run.apply(filled.get(0)), () -> run.apply(filled.get(1))));
        filled.forEach(Site::checkStored);
    }

    private void hotSubject(String name) {
        close();
        int young = effort.pick(2, 100, 100);
        try (Site site = new Site()) {
            site.sendTo("hot", young * effort.pick(10, 100, 100));
            report.ratio(
                    name,
                    "0.8",
                    "a subject's commands around its " + young + "th",
                    Comparison.alternate(effort.pick(1, 21, 21), () -> site.sendTo("hot", young), () -> {
                        String subject = UUID.randomUUID().toString();
                        site.sendTo(subject, young / 2);
                        return site.sendTo(subject, young);
                    }));
            site.checkStored();
        }
    }

    private void backlog(String name) {
        close();
        int waiting = effort.pick(100, 100_000, 100_000);
        try (Site behind = new Site();
                Site clear = new Site()) {
            behind.queueForNextWeek(waiting);
            int warmUp = effort.pick(0, 60_000, 60_000);
            behind.warmUp(warmUp);
            clear.warmUp(warmUp);
            int count = sends * effort.pick(1, 8, 8);
            report.ratio(
                    name,
                    "0.8",
                    "an empty queue, to our " + waiting + " due next week",
                    Comparison.alternate(effort.pick(1, 9, 9), () -> behind.send(count), () -> clear.send(count)));
            behind.checkStored();
            clear.checkStored();
        }
    }
}
