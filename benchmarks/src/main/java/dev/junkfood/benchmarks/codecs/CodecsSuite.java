package dev.junkfood.benchmarks.codecs;

import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Jmh;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Suite;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The {@code codecs} suite. */
public record CodecsSuite(Effort effort, Report report) implements Suite {
    @Override
    public List<Row> rows() {
        return Arrays.stream(CodecContest.values())
                .map(contest -> new Row(
                        contest.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                        name -> report.ratio(name, contest.target, contest.peers(), Jmh.compare(contest, effort))))
                .toList();
    }
}
