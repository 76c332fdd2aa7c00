package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/** Writes documents as JSON. The canonical form is part of the stored format: docs/audit.md specifies it. */
public final class JsonWriter {
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE, JsonWriteFeature.ESCAPE_FORWARD_SLASHES)
            .build();
    private static final DateTimeFormatter AFTER_YEAR =
            DateTimeFormatter.ofPattern("-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT);

    private JsonWriter() {}

    /** Returns JSON with the fields in the document's own order. */
    public static String json(@Nullable Object value) {
        return text(value, false);
    }

    /** Returns a document with each time as its text, so that any JSON library writes what {@link #json} does. */
    public static Map<String, @Nullable Object> plain(Map<String, ?> document) {
        Map<String, @Nullable Object> plain = new LinkedHashMap<>(document);
        plain.replaceAll((name, value) -> plainValue(value));
        return plain;
    }

    private static @Nullable Object plainValue(@Nullable Object value) {
        Map<String, Object> document = Fields.asDocument(value);
        if (document != null) {
            return plain(document);
        }
        if (value instanceof List<?> list) {
            return list.stream().map(JsonWriter::plainValue).toList();
        }
        return value instanceof Instant time ? time(time) : value;
    }

    /** Returns the bytes that are digested and signed. */
    public static byte[] canonical(Map<String, Object> document) {
        return text(document, true).getBytes(UTF_8);
    }

    /** Returns a time in UTC with exactly three decimals. */
    public static String time(Instant time) {
        LocalDateTime utc = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
        int year = utc.getYear();
        // Only an altered record has such a year, and its text must differ from every honest one's.
        String prefix = year < 0 || year > 9999 ? year + "/" : "";
        return prefix + Integer.toString(10_000 + Math.abs(year) % 10_000).substring(1) + AFTER_YEAR.format(utc);
    }

    private static String text(@Nullable Object value, boolean sorted) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
            write(out, value, sorted);
        }
        return text.toString();
    }

    private static void write(JsonGenerator out, @Nullable Object value, boolean sorted) {
        if (value instanceof String text) {
            out.writeString(text);
        } else if (value == null || value instanceof Long || value instanceof BigDecimal || value instanceof Boolean) {
            out.writeRawValue(String.valueOf(value));
        } else if (value instanceof Instant time) {
            out.writeString(time(time));
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            (sorted ? new TreeMap<>(map) : map)
                    .forEach((name, field) -> write(out.writeName((String) name), field, sorted));
            out.writeEndObject();
        } else if (value instanceof List<?> list) {
            out.writeStartArray();
            list.forEach(item -> write(out, item, sorted));
            out.writeEndArray();
        } else {
            throw new IllegalArgumentException("A document cannot hold a "
                    + value.getClass().getName() + ". Use text, Long, BigDecimal, Boolean, List or Map.");
        }
    }
}
