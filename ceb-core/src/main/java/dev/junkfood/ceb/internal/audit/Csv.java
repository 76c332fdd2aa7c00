package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The export for spreadsheets: RFC 4180, with a byte-order mark so that they read it as UTF-8. */
public final class Csv implements LogReader {
    private static final List<String> COLUMNS = List.of(
            "_id",
            "_type",
            "created_at",
            "origin",
            "status",
            "error",
            "subject",
            "version",
            "command_id",
            "correlation_id",
            "causation_id",
            "sequence",
            "position",
            "page",
            "data");

    /** What a spreadsheet would run as a formula, or turn into a number, a date or a boolean. */
    private static final Pattern NOT_READ_AS_TEXT = Pattern.compile(
            "(?isU)[\\s\\p{C}]*[=+\\-@'＝＋－＠].*|[\\t\\r\\n].*|[\\d\\s.,:/e+%()\\p{Sc}-]*\\d[\\s.%)\\p{Sc}]*(?:am|pm)?"
                    + "|\\s*(?:true|false)\\s*"
                    + "|[\\d\\s./-]*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[\\d\\s,./-]*(?<=\\d)"
                    + "|\\d[\\d\\s./-]*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}");

    private final Writer out;

    private Csv(Writer out) {
        this.out = out;
    }

    public static void export(Ledger ledger, LedgerEnd end, Writer out) throws IOException {
        out.append('\uFEFF').append("kind,").append(String.join(",", COLUMNS)).append("\r\n");
        LogWalk.walk(ledger, end, new Csv(out));
    }

    @Override
    public void page(Map<String, Object> page) {
        // A page holds nothing that a reader of the spreadsheet asks about.
    }

    @Override
    public void record(RecordKind kind, Map<String, Object> record) {
        write(kind.name().toLowerCase(Locale.ROOT), record);
    }

    @Override
    public void unlisted(RecordKind kind, String id) {
        write("unlisted " + kind.name().toLowerCase(Locale.ROOT), Map.of("_id", id));
    }

    private void write(String kind, Map<String, Object> record) {
        StringJoiner row = new StringJoiner(",", "", "\r\n").add(kind);
        COLUMNS.forEach(column -> row.add(cell(record.get(column))));
        try {
            out.append(row.toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(@Nullable Object value) {
        if (value == null) {
            return "";
        } else if (value instanceof Long) {
            return value.toString();
        } else if (value instanceof Instant time) {
            return JsonWriter.time(time);
        } else if (value instanceof String text) {
            return quoted(NOT_READ_AS_TEXT.matcher(text).matches() ? "'" + text : text);
        }
        return quoted(JsonWriter.json(value));
    }

    private static String quoted(String text) {
        return '"' + text.replace("\"", "\"\"") + '"';
    }
}
