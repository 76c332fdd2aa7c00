package dev.junkfood.benchmarks.erasure;

import dev.junkfood.benchmarks.harness.Comparison;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Samples;
import dev.junkfood.benchmarks.harness.Suite;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the cost of one person's records in a log and in one of ten times its size. */
public final class ErasureSuite implements Suite {
    private final Effort effort;
    private final Report report;
    private final int reviews;
    private @Nullable ReviewLog small;
    private @Nullable ReviewLog large;

    public ErasureSuite(Effort effort, Report report) {
        this.effort = effort;
        this.report = report;
        reviews = effort.pick(400, 20_000, 100_000);
    }

    @Override
    public List<Row> rows() {
        // Erasing by age comes last, since it leaves nothing for the others.
        return List.of(
                new Row("data-of-10x", name -> tenfold(name, ReviewLog::readPeople)),
                new Row("erase-10x", name -> tenfold(name, ReviewLog::erasePeople)),
                new Row("erase-by-age", this::byAge));
    }

    @Override
    public void close() {
        Stream.of(Optional.ofNullable(small), Optional.ofNullable(large))
                .flatMap(Optional::stream)
                .forEach(ReviewLog::close);
    }

    private void tenfold(String name, ToDoubleBiFunction<ReviewLog, Integer> run) {
        ReviewLog inLarge = large == null ? new ReviewLog(reviews * 10) : large;
        large = inLarge;
        ReviewLog inSmall = small();
        int people = effort.pick(1, 10, 20);
        Comparison.alternate(
                effort.pick(0, 3, 5),
                () -> run.applyAsDouble(inLarge, people),
                () -> run.applyAsDouble(inSmall, people));
        Comparison runs = Comparison.alternate(
                effort.pick(1, 7, 15),
                () -> run.applyAsDouble(inLarge, people),
                () -> run.applyAsDouble(inSmall, people));
        report.ratio(name, "0.8", reviews + " stored events, to our " + reviews * 10, runs);
        String unit = "ms for a person with " + ReviewLog.REVIEWS_A_PERSON + " records";
        report.figure(name + "-small", 1000 / new Samples(runs.theirs()).median(), unit);
        report.figure(name + "-large", 1000 / new Samples(runs.ours()).median(), unit);
    }

    private void byAge(String name) {
        report.figure(name, small().eraseByAge(), "records/s");
        report.figure("verify-erased", small().verify(), "records/s");
    }

    private ReviewLog small() {
        if (small == null) {
            small = new ReviewLog(reviews);
        }
        return small;
    }
}
