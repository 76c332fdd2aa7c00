package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line: {@code verify}, {@code export}, {@code tail}, {@code data} and {@code erase}. Only the last writes to the database. */
@Command(
        name = "ceb",
        description = "Reads a Junkfood audit log, from MongoDB or from an export. Only erase writes to the database.",
        synopsisSubcommandLabel = "COMMAND",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:Done; for verify, the log is intact.",
            "1:verify found tampering.",
            "2:Anything else went wrong."
        })
public final class Ceb {
    static final int DONE = 0;
    static final int TAMPERED = 1;
    static final int FAILED = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Ceb() {}

    /**
     * Runs a command, and exits with 0, with 1 if {@code verify} found tampering, or with 2 for any other failure.
     *
     * @param args the command and its options; {@code --help} lists them
     */
    public static void main(String[] args) {
        System.exit(run(Shell.ofThisProcess(), args));
    }

    static int run(Shell shell, String... args) {
        Passwords passwords = new Passwords(Stream.concat(Arrays.stream(args), shell.variable(Source.VARIABLE).stream())
                .toList());
        Function<String, Integer> fail = message -> {
            shell.err().println("ceb: " + Shell.oneLine(passwords.hiddenIn(message)));
            return FAILED;
        };
        try {
            return new CommandLine(new Ceb())
                    .addSubcommand(new Verify(shell))
                    .addSubcommand(new Export(shell))
                    .addSubcommand(new Tail(shell))
                    .addSubcommand(new Data(shell))
                    .addSubcommand(new Erase(shell))
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setOut(new PrintWriter(shell.out(), true, UTF_8))
                    .setErr(shell.err())
                    .setParameterExceptionHandler((misuse, all) -> fail.apply(explain(misuse)))
                    .setExecutionExceptionHandler((failure, command, parsed) -> fail.apply(explain(failure)))
                    .execute(args);
        } catch (Error e) {
            // The JVM would exit with 1, which means tampering.
            return fail.apply(e.toString());
        }
    }

    private static String explain(Exception failure) {
        if (failure instanceof ParameterException misuse) {
            return misuse.getMessage() + ". See "
                    + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help.";
        }
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
