package dev.junkfood.ceb.cli;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ceb verify}. */
@Command(
        name = "verify",
        description =
                "Checks the log, and names each record that was changed, removed, added or moved. Exits with 1 if there is one.")
final class Verify implements Callable<Integer> {
    @Mixin
    Source source = new Source();

    @Mixin
    Keys keys = new Keys();

    @Mixin
    ProgressLine.Choice progress = new ProgressLine.Choice();

    @Option(
            names = "--head",
            paramLabel = "HEAD",
            description = "The head from an earlier verify, to detect a log that was cut off or rebuilt since.")
    @Nullable
    String earlierHead;

    private final Shell shell;

    Verify(Shell shell) {
        this.shell = shell;
    }

    @Override
    public Integer call() throws IOException {
        Verification result = verify();
        if (result.ok()) {
            shell.println("ok: " + count(result.records(), "record"));
            if (result.erasedRecords() > 0) {
                shell.println("erased: " + count(result.erasedValues(), "value") + " in "
                        + count(result.erasedRecords(), "record"));
            }
            shell.println("head: " + result.head());
            return Ceb.DONE;
        }
        for (Problem problem : result.problems()) {
            shell.println(Shell.oneLine(problem.message()));
        }
        int listed = result.problems().size();
        shell.println(
                "TAMPERED: " + count(result.problemCount(), "problem") + " in " + count(result.records(), "record")
                        + (listed < result.problemCount() ? "; the first " + listed + " are listed" : ""));
        return Ceb.TAMPERED;
    }

    private Verification verify() throws IOException {
        try (ProgressLine line = progress.open(shell.err(), shell.isTerminal())) {
            VerifyOptions options = options()
                    .withProgress((done, total) ->
                            line.show(() -> "Verified " + done + (total > 0 ? " of " + total : "") + " records"));
            if (source.isFile()) {
                return source.read(shell, export -> AuditLog.verifyExport(export, options));
            }
            try (StoredLog log = source.connect(shell)) {
                return log.audit().verify(options);
            }
        }
    }

    private VerifyOptions options() throws IOException {
        VerifyOptions options = earlierHead == null
                ? VerifyOptions.defaults()
                : VerifyOptions.defaults().withEarlierHead(earlierHead.strip());
        return keys.load(shell).map(options::withKeys).orElse(options);
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
