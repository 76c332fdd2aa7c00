package dev.junkfood.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.benchmarks.bus.BusSuite;
import dev.junkfood.benchmarks.codecs.CodecsSuite;
import dev.junkfood.benchmarks.erasure.ErasureSuite;
import dev.junkfood.benchmarks.filters.FiltersSuite;
import dev.junkfood.benchmarks.growth.GrowthSuite;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Suite;
import dev.junkfood.benchmarks.memory.MemorySuite;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.startup.StartupSuite;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code java -jar benchmarks.jar <suite>}: runs a suite, prints a table, then one line for each ratio and figure. */
@Command(
        name = "benchmarks",
        description =
                "Measures Junkfood beside its peers, on MONGODB_URI, or else on a server that it starts from the program"
                        + " that MONGOD names or from mongod on the PATH, or else on the embedded server.")
public final class Benchmarks implements Callable<Integer> {
    @Parameters(paramLabel = "<suite>", description = "bus, growth, erasure, filters, codecs, memory or startup")
    String suiteName = "";

    @Option(names = "--quick", description = "Shorter runs: under ten minutes a suite.")
    boolean quick;

    @Option(names = "--smoke", description = "Tiny runs, which show only that the suite works.")
    boolean smoke;

    @Option(names = "--only", split = ",", paramLabel = "<row>", description = "Run only these rows.")
    List<String> only = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final PrintWriter out;
    private final PrintWriter err;

    private Benchmarks(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
    }

    /** Exits with 0, with 1 if a run failed its own check, or with 2 for bad arguments. */
    public static void main(String[] args) {
        System.exit(run(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        return new CommandLine(new Benchmarks(out, err)).setOut(out).setErr(err).execute(args);
    }

    @Override
    public Integer call() throws Exception {
        Effort effort = smoke ? Effort.SMOKE : quick ? Effort.QUICK : Effort.FULL;
        Report report = new Report();
        try (Suite suite = suite(effort, report)) {
            List<Row> rows = suite.rows();
            List<String> names = rows.stream().map(Row::name).toList();
            for (String name : only) {
                if (!names.contains(name)) {
                    throw misuse("The suite " + suiteName + " has no row \"" + name + "\". Use one of " + names + ".");
                }
            }
            out.printf(
                    "%s, %s; Java %s; %d cores; server: %s%n",
                    suiteName,
                    effort,
                    Runtime.version(),
                    Runtime.getRuntime().availableProcessors(),
                    Server.description());
            for (Row row : rows) {
                if (only.isEmpty() || only.contains(row.name())) {
                    err.println("running " + row.name());
                    row.measurement().take(row.name());
                }
            }
        } finally {
            // A row that fails does not take the earlier rows' results with it.
            report.print(out);
        }
        return 0;
    }

    private Suite suite(Effort effort, Report report) {
        return switch (suiteName) {
            case "bus" -> new BusSuite(effort, report);
            case "growth" -> new GrowthSuite(effort, report);
            case "erasure" -> new ErasureSuite(effort, report);
            case "filters" -> new FiltersSuite(effort, report);
            case "codecs" -> new CodecsSuite(effort, report);
            case "memory" -> new MemorySuite(effort, report);
            case "startup" -> new StartupSuite(effort, report);
            default -> throw misuse("No suite is named \"" + suiteName + "\". Use one of those below.");
        };
    }

    private CommandLine.ParameterException misuse(String message) {
        return new CommandLine.ParameterException(new CommandLine(new Benchmarks(out, err)).setErr(err), message);
    }
}
