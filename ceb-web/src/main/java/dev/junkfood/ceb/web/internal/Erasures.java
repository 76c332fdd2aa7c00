package dev.junkfood.ceb.web.internal;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasurePreview;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Reads an erasure from a request, and answers its mistakes, for the API and the pages alike. */
public final class Erasures {
    /** The parameters that say what to erase. */
    public static final List<String> TERMS = List.of("person", "record", "subject", "before", "type");

    /** The parameters of a request to erase. */
    public static final List<String> REQUEST =
            Stream.concat(TERMS.stream(), Stream.of("reason")).toList();

    private Erasures() {}

    public static Erasure read(Query query) {
        Map<String, String> terms = new HashMap<>();
        TERMS.forEach(name -> query.text(name).ifPresent(value -> terms.put(name, value)));
        query.time("before").ifPresent(time -> terms.put("before", time.toString()));
        return Failures.answering(() -> Erasure.of(terms));
    }

    public static ErasureReport find(AuditLog log, String id) {
        return log.erasure(id)
                .orElseThrow(() -> new HttpException(404, "NotFound", "No erasure has the id \"" + id + "\"."));
    }

    public static void send(HttpServletResponse response, ErasureReport report) throws IOException {
        Json.send(response, 200, json -> {
            json.writeStringProperty("id", report.id())
                    .writeStringProperty("status", report.status().toString());
            report.erasure().terms().forEach(json::writeStringProperty);
            json.writeNumberProperty("records", report.records()).writeNumberProperty("values", report.values());
        });
    }

    public static void send(HttpServletResponse response, ErasurePreview preview) throws IOException {
        Json.send(response, 200, json -> {
            json.writeNumberProperty("records", preview.records())
                    .writeNumberProperty("values", preview.values())
                    .writeNumberProperty("unfinished_commands", preview.unfinishedCommands())
                    .writeArrayPropertyStart("first");
            for (ErasurePreview.Item item : preview.first()) {
                json.writeStartObject()
                        .writeStringProperty("kind", item.kind().name().toLowerCase(Locale.ROOT))
                        .writeStringProperty("id", item.id())
                        .writeStringProperty("type", item.type())
                        .writeArrayPropertyStart("fields");
                item.fields().forEach(json::writeString);
                json.writeEndArray().writeEndObject();
            }
            json.writeEndArray();
        });
    }
}
