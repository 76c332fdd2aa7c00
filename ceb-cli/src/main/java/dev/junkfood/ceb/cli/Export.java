package dev.junkfood.ceb.cli;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.ExportFormat;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ceb export}. */
@Command(name = "export", description = "Writes the whole log as JSON Lines, which can be verified alone, or as CSV.")
final class Export implements Callable<Integer> {
    @Mixin
    Source source = new Source();

    @Mixin
    ProgressLine.Choice progress = new ProgressLine.Choice();

    @Option(
            names = {"-f", "--format"},
            paramLabel = "FORMAT",
            description = "jsonl or csv. Default: csv if the output's name ends in .csv, and otherwise jsonl.")
    @Nullable
    ExportFormat format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The file to write. Default: standard output.")
    String output = "-";

    @Option(names = "--force", description = "Replace the file if it exists.")
    boolean force;

    private final Shell shell;

    Export(Shell shell) {
        this.shell = shell;
    }

    @Override
    public Integer call() throws IOException {
        if (source.isFile()) {
            throw new IllegalArgumentException(
                    "export reads from MongoDB. Give a URI that starts with mongodb://, and name the file to write with --output.");
        }
        boolean toFile = !output.equals("-");
        try (StoredLog log = source.connect(shell);
                ProgressLine line = progress.open(shell.err(), shell.isTerminal() && toFile)) {
            if (toFile) {
                writeWhole(log.audit(), Path.of(output), line);
            } else {
                write(log.audit(), shell.out(), line);
            }
        } catch (IOException e) {
            throw FileFailure.of("write", toFile ? output : "the output", e);
        }
        return Ceb.DONE;
    }

    /** The file gets its name only when it is whole, so a failure leaves no half export and spoils no earlier one. */
    private void writeWhole(AuditLog audit, Path file, ProgressLine line) throws IOException {
        if (Files.exists(file) && !(force && Files.isRegularFile(file))) {
            throw new IllegalArgumentException(output + " exists. Choose another name"
                    + (Files.isRegularFile(file) ? ", or give --force to replace it." : "."));
        }
        Path partial = Files.createTempFile(file.toAbsolutePath().getParent(), "ceb-", ".partial");
        partial.toFile().deleteOnExit();
        try {
            try (OutputStream out = Files.newOutputStream(partial)) {
                write(audit, out, line);
            }
            if (force) {
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.move(partial, file);
            }
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private void write(AuditLog audit, OutputStream target, ProgressLine line) throws IOException {
        ExportFormat byName = output.toLowerCase(Locale.ROOT).endsWith(".csv") ? ExportFormat.CSV : ExportFormat.JSONL;
        audit.export(format == null ? byName : format, new FilterOutputStream(target) {
            private long written;

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                target.write(bytes, offset, length);
                written += length;
                line.show(() -> "Exported " + written / 1000 + " kB");
            }
        });
    }
}
