package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.web.internal.error.CachePolicy;
import dev.junkfood.web.internal.error.ErrorStatus;
import dev.junkfood.web.internal.router.Cascade;
import dev.junkfood.web.internal.servlet.SavedHeaders;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/**
 * An error answer in {@link ErrorHandler}'s shape: {@code {"type":"Error","code":"…","message":"…"}}, with
 * {@code "errors":[{"field","message"}]} when there are any. {@linkplain #send Send} it, or throw it in an
 * {@link HttpException}. Immutable.
 */
public final class ErrorResponse implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final JsonFactory JSON = new JsonFactory();

    private record Entry(String name, String text) implements Serializable {}

    /** The HTTP status. */
    private final int status;
    /** The code for programs. */
    private final String code;
    /** The message for people. */
    private final String message;
    /** The field errors, in order. */
    private final Entry[] errors;
    /** The headers, in order. */
    private final Entry[] headers;

    private ErrorResponse(int status, String code, String message, Entry[] errors, Entry[] headers) {
        this.status = status;
        this.code = Objects.requireNonNull(code, "code");
        this.message = Objects.requireNonNull(message, "message");
        this.errors = errors;
        this.headers = headers;
    }

    /**
     * Makes an answer with a code for programs, such as {@code OutOfStock}, and a message for people.
     *
     * @throws IllegalArgumentException unless the status is from 400 to 599
     */
    public static ErrorResponse of(int status, String code, String message) {
        return new ErrorResponse(ErrorStatus.check(status), code, message, new Entry[0], new Entry[0]);
    }

    /** Makes an answer whose code, and default message, are the status's name. */
    static ErrorResponse forStatus(int status, @Nullable String message) {
        String phrase = ErrorStatus.phrase(status);
        return of(status, phrase.replace(" ", ""), message == null || message.isBlank() ? phrase : message);
    }

    /** Returns each field of {@code errors} with its message, in order. */
    public List<Map.Entry<String, String>> fieldErrors() {
        return pairs(errors);
    }

    /** Returns each added header's name with its value, in order. */
    public List<Map.Entry<String, String>> headers() {
        return pairs(headers);
    }

    /** Returns a copy with one more entry in {@code errors}. */
    public ErrorResponse withFieldError(String field, String fieldMessage) {
        return new ErrorResponse(status, code, message, append(errors, field, fieldMessage), headers);
    }

    /** Returns a copy with one more header, such as {@code Allow}, which replaces the response's own of that name. */
    public ErrorResponse withHeader(String name, String value) {
        return new ErrorResponse(status, code, message, errors, append(headers, name, value));
    }

    /** Returns the HTTP status. */
    public int status() {
        return status;
    }

    /** Returns the code. */
    public String code() {
        return code;
    }

    /** Returns the message. */
    public String message() {
        return message;
    }

    /**
     * Replaces the response's body, and the headers that describe it, with this answer. Other headers stay, as do
     * caching directives that restrict. Behind an
     * {@link ErrorHandler} that is set to problem details, it is sent as problem details.
     *
     * @throws IllegalStateException if the response is committed
     * @throws IOException if the answer cannot be written
     */
    public void send(HttpServletResponse response) throws IOException {
        send(response, false);
    }

    /** Where the answer is for a failure, it also withdraws a pass, so that no other route is tried. */
    void send(HttpServletResponse response, boolean failure) throws IOException {
        if (response.isCommitted()) {
            throw new IllegalStateException("Cannot send the error " + code + ": the response is already committed.");
        }
        ErrorHandledResponse handled = ErrorHandledResponse.within(response);
        SavedHeaders outer = handled == null ? new SavedHeaders() : handled.outerHeaders();
        SavedHeaders kept = SavedHeaders.of(response);
        kept.dropBodyHeaders(status);
        kept.set("Content-Encoding", outer.get("Content-Encoding"));
        CachePolicy.apply(kept, outer, status);
        if (failure) {
            kept.remove(Cascade.HEADER);
        }
        Arrays.stream(headers).forEach(header -> kept.remove(header.name()));
        Arrays.stream(headers).forEach(header -> kept.add(header.name(), header.text()));
        write(response, kept, handled != null && handled.wantsProblemDetails());
    }

    void write(HttpServletResponse response, SavedHeaders kept, boolean problem) throws IOException {
        byte[] body = toJson(problem);
        // Only reset() lets us take the stream after the app took the writer.
        response.reset();
        kept.restore(response);
        response.setStatus(status);
        response.setContentType(problem ? "application/problem+json" : "application/json");
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }

    private byte[] toJson(boolean problem) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), bytes)) {
            json.writeStartObject();
            json.writeStringProperty("type", problem ? "about:blank" : "Error");
            if (problem) {
                json.writeStringProperty("title", ErrorStatus.phrase(status));
                json.writeNumberProperty("status", status);
            }
            writeText(json, "code", code);
            writeText(json, problem ? "detail" : "message", message);
            if (errors.length > 0) {
                json.writeArrayPropertyStart("errors");
                for (Entry error : errors) {
                    json.writeStartObject();
                    writeText(json, "field", error.name());
                    writeText(json, "message", error.text());
                    json.writeEndObject();
                }
                json.writeEndArray();
            }
            json.writeEndObject();
        }
        return bytes.toByteArray();
    }

    // A message cut in the middle of an emoji holds half a surrogate pair, which strict JSON readers refuse.
    private static void writeText(JsonGenerator json, String name, String text) {
        json.writeStringProperty(name, new String(text.getBytes(UTF_8), UTF_8));
    }

    private static List<Map.Entry<String, String>> pairs(Entry[] entries) {
        return Arrays.stream(entries)
                .map(entry -> Map.entry(entry.name(), entry.text()))
                .toList();
    }

    private static Entry[] append(Entry[] entries, String name, String text) {
        Entry[] longer = Arrays.copyOf(entries, entries.length + 1);
        longer[entries.length] = new Entry(Objects.requireNonNull(name), Objects.requireNonNull(text));
        return longer;
    }

    @Override
    public String toString() {
        return status + " " + code + ": " + message;
    }
}
