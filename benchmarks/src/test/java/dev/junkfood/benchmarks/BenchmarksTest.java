package dev.junkfood.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.benchmarks.server.Server;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("benchmark")
class BenchmarksTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void theBusSuitePrintsItsRatiosAndFigures() {
        List<String> ratios = ratios("bus");
        assertThat(ratios)
                .contains(
                        "app-32-vs-axon",
                        "app-1-vs-axon",
                        "one-subject-32-vs-axon",
                        "plain-32-vs-axon",
                        "app-32-vs-insert",
                        "plain-32-vs-insert",
                        "dispatch-vs-pipelinr",
                        "delay-1ms-app-32-vs-axon");
        assertThat(positive("figure"))
                .contains(
                        "send-latency-ours-1-p50",
                        "send-latency-axon-32-p99",
                        "delivery-latency-p99",
                        "idle-delivery-latency-p50",
                        "round-trips-ours-1",
                        "round-trips-axon-32",
                        "ledger-ceiling");
        if (Server.startsMongod()) {
            assertThat(ratios).contains("queue-vs-jobrunr", "replica-set-app-32-vs-axon");
            assertThat(positive("figure"))
                    .contains(
                            "document-bytes-ours",
                            "index-bytes-axon",
                            "oplog-bytes-ours",
                            "replica-set-ledger-ceiling",
                            "replica-set-sustained-minute-1");
        }
        assertThat(out.toString()).contains("figure idle-queries ");
    }

    @Test
    void theGrowthSuitePrintsItsRatios() {
        assertThat(ratios("growth"))
                .containsExactlyInAnyOrder(
                        "send-10x", "history-10x", "tail-10x", "hot-subject-100x", "send-with-backlog");
    }

    @Test
    void theErasureSuitePrintsItsRatiosAndFigures() {
        assertThat(ratios("erasure")).containsExactly("data-of-10x", "erase-10x");
        assertThat(positive("figure")).contains("erase-10x-small", "erase-10x-large", "erase-by-age", "verify-erased");
    }

    @Test
    void theFiltersSuitePrintsItsRatio() {
        assertThat(ratios("filters")).containsExactly("filters-vs-bare");
    }

    @Test
    void theCodecsSuitePrintsItsRatios() {
        assertThat(ratios("codecs"))
                .containsExactly(
                        "base32-encode",
                        "base32-decode",
                        "base64-encode",
                        "base64-decode",
                        "hotp",
                        "base32-encode-20",
                        "base32-decode-20",
                        "base64-encode-20",
                        "base64-decode-20");
    }

    @Test
    void theMemorySuitePrintsItsFigures() {
        assertThat(ratios("memory")).isEmpty();
        assertThat(positive("figure")).contains("live-heap-end", "verify", "export", "verify-export");
    }

    @Test
    void theStartupSuiteTimesTheShopOrSaysThatItIsNotBuilt() {
        assertThat(ratios("startup")).isEmpty();
        boolean built = Files.exists(Path.of("../examples/widget-shop/target/widget-shop.jar"));
        assertThat(out.toString()).contains(built ? "figure shop-start-up " : "skipped shop-start-up: ");
    }

    @Test
    void oneRowRunsAlone() {
        assertThat(run("codecs", "--smoke", "--only", "hotp")).isZero();
        assertThat(names("ratio")).containsExactly("hotp");
    }

    @Test
    void anUnknownRowOrSuiteIsRefusedWithTheKnownOnes() {
        assertThat(run("bus", "--only", "mongo")).isEqualTo(2);
        assertThat(run("buss")).isEqualTo(2);
        assertThat(err.toString()).contains("no row \"mongo\"", "app-32-vs-insert", "\"buss\"", "growth");
    }

    private List<String> ratios(String suite) {
        assertThat(run(suite, "--smoke")).as(err::toString).isZero();
        return names("ratio");
    }

    private int run(String... args) {
        return Benchmarks.run(new PrintWriter(out, true), new PrintWriter(err, true), args);
    }

    private List<String> names(String kind) {
        return matching(kind + " (\\S+) \\d+\\.\\d{3}");
    }

    private List<String> positive(String kind) {
        return matching(kind + " (\\S+) (?!0\\.000)\\d+\\.\\d{3} .+");
    }

    private List<String> matching(String line) {
        return out.toString()
                .lines()
                .map(Pattern.compile(line)::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .toList();
    }
}
