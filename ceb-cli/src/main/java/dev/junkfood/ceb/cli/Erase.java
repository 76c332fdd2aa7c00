package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasurePreview;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.audit.SigningKeys;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ceb erase}. It joins the application's nodes as a bus with no classes and no workers. */
@Command(
        name = "erase",
        description = "Shows what would go, asks for a reason, and erases it. The log still verifies afterwards.")
final class Erase implements Callable<Integer> {
    private static final int MOST_SHOWN = 20;

    @Mixin
    Source source = new Source();

    @Mixin
    Keys keys = new Keys();

    @Mixin
    ProgressLine.Choice progress = new ProgressLine.Choice();

    @Option(names = "--person", paramLabel = "ID", description = "Erase this person's personal values.")
    @Nullable
    String person;

    @Option(
            names = "--before",
            paramLabel = "TIME",
            description = "Erase all personal values from before this date or time, such as 2026-01-31.")
    @Nullable
    String before;

    @Option(
            names = "--type",
            paramLabel = "NAME",
            description = "With --before: erase the whole data of the records of this type instead.")
    @Nullable
    String type;

    @Option(names = "--record", paramLabel = "ID", description = "Erase the whole data of this command or event.")
    @Nullable
    String record;

    @Option(
            names = "--subject",
            paramLabel = "SUBJECT",
            description = "Erase the whole data of every record on this subject.")
    @Nullable
    String subject;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why. It stays in the log. Default: ask.")
    @Nullable
    String reason;

    @Option(names = "--origin", paramLabel = "TEXT", description = "Who asks. Default: cli: and your user name.")
    String origin = "cli:" + System.getProperty("user.name");

    @Option(names = "--dry-run", description = "Only show what would go.")
    boolean dryRun;

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask. It needs --reason.")
    boolean yes;

    private final Shell shell;

    Erase(Shell shell) {
        this.shell = shell;
    }

    @Override
    public Integer call() throws IOException {
        Erasure erasure = erasure();
        if (!dryRun && (yes ? reason == null : !shell.isTerminal())) {
            throw new IllegalArgumentException(
                    "Nobody can be asked, so nothing was erased. Give --reason and --yes, or --dry-run to see what would go.");
        }
        try (StoredLog log = source.connectOnly(shell, "erase")) {
            ErasurePreview preview = log.audit().preview(erasure);
            show(erasure, preview);
            if (dryRun) {
                return Ceb.DONE;
            }
            BusBuilder builder = Bus.builder(log.store()).workers(0);
            signingKeys(log).ifPresent(builder::signingKeys);
            String why = yes ? requireNonNull(reason) : ask();
            ErasureReport report;
            try (Bus bus = builder.build();
                    ProgressLine line = progress.open(shell.err(), shell.isTerminal())) {
                report = bus.audit()
                        .erase(
                                erasure,
                                origin,
                                why,
                                done -> line.show(() -> "Erased " + done + " of " + preview.records() + " records"));
            }
            shell.println("erased: " + Verify.count(report.values(), "value") + " in "
                    + Verify.count(report.records(), "record"));
            shell.println("erasure: " + report.id());
        }
        return Ceb.DONE;
    }

    private Erasure erasure() {
        Map<String, String> terms = new HashMap<>();
        BiConsumer<String, @Nullable String> add =
                (name, value) -> Optional.ofNullable(value).ifPresent(given -> terms.put(name, given));
        add.accept("person", person);
        add.accept("before", before);
        add.accept("type", type);
        add.accept("record", record);
        add.accept("subject", subject);
        return Erasure.of(terms);
    }

    private void show(Erasure erasure, ErasurePreview preview) throws IOException {
        shell.println(Shell.oneLine("Erasing " + erasure + " takes " + Verify.count(preview.values(), "value")
                + " from " + Verify.count(preview.records(), "record") + "."));
        for (ErasurePreview.Item item :
                preview.first().stream().limit(MOST_SHOWN).toList()) {
            shell.println("  "
                    + Shell.oneLine(item.kind().name().toLowerCase(Locale.ROOT) + " " + item.id() + " " + item.type()
                            + " " + String.join(" ", item.fields())));
        }
        if (preview.records() > MOST_SHOWN) {
            shell.println("  and " + (preview.records() - MOST_SHOWN) + " more");
        }
        if (person == null) {
            shell.println("It sends no event, so read models keep their own copies.");
        }
        if (preview.unfinishedCommands() > 0) {
            shell.println("It ends " + Verify.count(preview.unfinishedCommands(), "unfinished command")
                    + ": one that is queued or dead is discarded, and never performed.");
        }
    }

    /** The application's nodes stop at a page whose key they lack, so this signs exactly as the last page is signed. */
    private Optional<SigningKeys> signingKeys(StoredLog log) throws IOException {
        String id = log.store()
                .ledger()
                .lastPageAbove(0)
                .map(page -> page.get("key_id"))
                .map(String::valueOf)
                .orElse("");
        Optional<SigningKeys> given = keys.load(shell, id);
        if (!given.map(SigningKeys::currentId).orElse("").equals(id)) {
            throw new IllegalArgumentException(
                    id.isEmpty()
                            ? "Signing keys are given, but the log's last page is not signed. Leave them out, or let the application sign a page first."
                            : "The log is signed with the key \"" + id
                                    + "\". Give that key with --keys, or in CEB_SIGNING_KEYS.");
        }
        return given;
    }

    /** Returns the reason, once the user has agreed. */
    private String ask() throws IOException {
        BufferedReader answers = new BufferedReader(new InputStreamReader(shell.in(), UTF_8));
        String why = reason != null
                ? reason
                : answer("Why? The reason stays in the log, so do not name the person: ", answers);
        if (why.isBlank()
                || !answer("This cannot be undone. Type \"erase\" to go on: ", answers)
                        .equals("erase")) {
            throw new IllegalArgumentException("Nothing was erased. To go on, give a reason and type \"erase\".");
        }
        return why;
    }

    private String answer(String question, BufferedReader answers) throws IOException {
        shell.err().append(question).flush();
        return Objects.requireNonNullElse(answers.readLine(), "").strip();
    }
}
