package dev.junkfood.ceb.web.internal;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.store.MessageRecord;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes JSON objects around records, whose own JSON keeps their numbers exact. */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();

    private Json() {}

    public static byte[] object(Consumer<JsonGenerator> properties) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), bytes)) {
            json.writeStartObject();
            properties.accept(json);
            json.writeEndObject();
        }
        return bytes.toByteArray();
    }

    public static void send(HttpServletResponse response, int status, Consumer<JsonGenerator> properties)
            throws IOException {
        byte[] body = object(properties);
        response.setStatus(status);
        response.setContentType("application/json");
        response.setContentLength(body.length);
        keepPrivate(response);
        response.getOutputStream().write(body);
    }

    public static void keepPrivate(HttpServletResponse response) {
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
    }

    public static void record(JsonGenerator json, String name, MessageRecord record) {
        json.writeName(name).writeRawValue(record.toJson());
    }

    public static void records(JsonGenerator json, String name, List<? extends MessageRecord> records) {
        json.writeArrayPropertyStart(name);
        records.forEach(record -> json.writeRawValue(record.toJson()));
        json.writeEndArray();
    }

    /** Writes the properties of a command with its events. */
    public static void report(JsonGenerator json, CommandReport report) {
        json.writeStringProperty("status", report.command().status().toString());
        record(json, "command", report.command());
        records(json, "events", report.events());
    }
}
