package dev.junkfood.ceb.internal.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.audit.Problem.Change;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.internal.document.JsonReader;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The export that can be verified alone: writes it, and reads it back. docs/audit.md gives the format. */
public final class JsonLines implements LogReader {
    /** In the closing line of an export that an erasure overlapped: the last page when the export began. */
    private static final String BEGAN_AT = "began_at_page";

    private final Writer out;

    private JsonLines(Writer out) {
        this.out = out;
    }

    public static void export(Ledger ledger, LedgerEnd end, Writer out) {
        JsonLines lines = new JsonLines(out);
        Head head = LogWalk.walk(ledger, end, lines);
        lines.write(Fields.copyOf(Map.of("head", head.toString()))
                .put(BEGAN_AT, head.page() > end.page() ? Long.valueOf(end.page()) : null)
                .build());
    }

    public static Verification verify(InputStream export, VerifyOptions options) throws IOException {
        Verifier verifier = new Verifier(options, null, 0);
        BufferedReader lines = open(export);
        Head end = null;
        long number = 0;
        long beganAt = Long.MAX_VALUE;
        boolean begun = false;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            number++;
            if (line.isBlank()) {
                continue;
            }
            Map<String, Object> document = JsonReader.document(line).orElse(Map.of());
            Head head = end == null ? head(document) : null;
            if (head != null) {
                end = head;
                beganAt = document.get(BEGAN_AT) instanceof Long page ? page : Long.MAX_VALUE;
            } else if (end != null || !read(document, verifier)) {
                if (!begun) {
                    throw new IllegalArgumentException("Line " + number + " is not the start of a JSON Lines export."
                            + " Only that format can be verified; export the log as jsonl.");
                }
                verifier.problem(
                        RecordKind.PAGE,
                        "line " + number,
                        Change.CHANGED,
                        end == null ? "is not a page or a record" : "comes after the closing line");
            }
            begun = true;
        }
        if (end == null) {
            verifier.problem(
                    RecordKind.PAGE,
                    Long.toString(verifier.head().page() + 1),
                    Change.REMOVED,
                    "should be the closing line, so the export was cut off");
        } else if (end.page() <= verifier.head().page() && !end.equals(verifier.head())) {
            verifier.problem(
                    RecordKind.PAGE,
                    Long.toString(verifier.head().page()),
                    Change.CHANGED,
                    "is not the head that the closing line names");
        }
        return verifier.end(end == null ? 0 : end.page(), beganAt);
    }

    @Override
    public void page(Map<String, Object> page) {
        write(page);
    }

    @Override
    public void record(RecordKind kind, Map<String, Object> record) {
        write(record);
    }

    @Override
    public void unlisted(RecordKind kind, String id) {
        write(Fields.withId(id)
                .put("unlisted", kind.name().toLowerCase(Locale.ROOT))
                .build());
    }

    private void write(Map<String, Object> document) {
        try {
            out.append(JsonWriter.json(document)).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean read(Map<String, Object> document, Verifier verifier) {
        if (document.get("_id") instanceof Long) {
            verifier.page(document);
        } else if (document.get("_id") instanceof String id) {
            Optional<RecordKind> unlisted = Arrays.stream(RecordKind.values())
                    .filter(kind -> kind.name().equalsIgnoreCase(String.valueOf(document.get("unlisted"))))
                    .findFirst();
            if (unlisted.isPresent()) {
                verifier.unlisted(unlisted.get(), id);
            } else {
                verifier.record(document.containsKey("sequence") ? RecordKind.COMMAND : RecordKind.EVENT, document);
            }
        } else {
            return false;
        }
        return true;
    }

    private static @Nullable Head head(Map<String, Object> document) {
        try {
            return document.size() == (document.get(BEGAN_AT) instanceof Long ? 2 : 1)
                            && document.get("head") instanceof String text
                    ? Head.parse(text)
                    : null;
        } catch (IllegalArgumentException notAHead) {
            return null;
        }
    }

    /** A shell or an editor may have saved it with a byte-order mark, or as UTF-16. */
    private static BufferedReader open(InputStream export) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(export, 2);
        byte[] start = bytes.readNBytes(2);
        bytes.unread(start);
        Charset charset = UTF_8;
        if (start.length == 2 && (start[0] == 0 || start[0] == (byte) 0xFE)) {
            charset = StandardCharsets.UTF_16BE;
        } else if (start.length == 2 && (start[1] == 0 || start[0] == (byte) 0xFF)) {
            charset = StandardCharsets.UTF_16LE;
        }
        BufferedReader lines = new BufferedReader(new InputStreamReader(bytes, charset));
        lines.mark(1);
        if (lines.read() != 0xFEFF) {
            lines.reset();
        }
        return lines;
    }
}
