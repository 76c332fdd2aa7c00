package dev.junkfood.ceb.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say where the log is: in MongoDB, or in an export. */
final class Source {
    static final String VARIABLE = "MONGODB_URI";

    @Parameters(
            arity = "0..1",
            paramLabel = "SOURCE",
            description =
                    "A MongoDB URI; for verify and tail also a JSON Lines export, or - for standard input. Default: the variable "
                            + VARIABLE + ".")
    @Nullable
    String given;

    @Option(
            names = {"-d", "--database"},
            paramLabel = "NAME",
            description = "The database. Default: the URI's.")
    @Nullable
    String database;

    @Option(names = "--prefix", paramLabel = "TEXT", description = "The store's collection prefix. Default: none.")
    String prefix = "";

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long one query may take. Default: 60.")
    int timeout = 60;

    boolean isFile() {
        return given != null && !given.contains("://");
    }

    /** Reads the export, and names it in any failure to do so. */
    <T> T read(Shell shell, Reading<T> reading) throws IOException {
        String file = requireNonNull(given);
        if (database != null || !prefix.isEmpty()) {
            throw new IllegalArgumentException("--database and --prefix are for MongoDB, but " + file
                    + " is read as a file. Leave them out, or give a URI that starts with mongodb://.");
        }
        try (InputStream export = file.equals("-") ? shell.in() : Files.newInputStream(Path.of(file))) {
            return reading.from(export);
        } catch (IOException e) {
            throw FileFailure.of("read", file, e);
        }
    }

    /** Connects for a command that cannot work on an export. */
    StoredLog connectOnly(Shell shell, String command) {
        if (isFile()) {
            throw new IllegalArgumentException(
                    command + " works on MongoDB, but SOURCE is not a URI. Give one that starts with mongodb://.");
        }
        return connect(shell);
    }

    StoredLog connect(Shell shell) {
        if (timeout < 1) {
            throw new IllegalArgumentException("--timeout is " + timeout + ", but must be 1 or more.");
        }
        String uri = Optional.ofNullable(given)
                .or(() -> shell.variable(VARIABLE))
                .orElseThrow(
                        () -> new IllegalArgumentException("No log is named. Give a SOURCE, or set " + VARIABLE + "."));
        return StoredLog.open(uri.strip(), database, prefix, Duration.ofSeconds(timeout));
    }

    interface Reading<T> {
        T from(InputStream export) throws IOException;
    }
}
