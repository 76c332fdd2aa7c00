package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes the query and the body from one request and gives each to its parser. */
public final class RequestInput {
    private static final String BODY_ATTRIBUTE = RequestInput.class.getName() + ".body";

    private final HttpServletRequest request;
    private final InputLimits limits;
    private final Function<FormPart, Part> uploads;
    private final InputLimits.Counter counter;
    private final Map<String, Integer> timesInQuery = new HashMap<>();

    public RequestInput(HttpServletRequest request, InputLimits limits, Function<FormPart, Part> uploads) {
        this.uploads = uploads;
        this.request = request;
        this.limits = limits;
        this.counter = limits.counter();
    }

    public Map<String, @Nullable Object> read() throws IOException {
        Map<String, @Nullable Object> query = query();
        Map<String, @Nullable Object> body = body();
        return query.isEmpty() ? body : merge(query, body);
    }

    private Map<String, @Nullable Object> query() {
        String query = request.getQueryString();
        if (query == null) {
            return Map.of();
        }
        if (query.indexOf('\uFFFD') >= 0) {
            // The container has already replaced raw bytes that it could not decode.
            throw BadInput.malformed("The query is not valid UTF-8. Send it percent-encoded.");
        }
        limits.checkSize(query.length());
        BracketTree tree = new BracketTree(limits);
        UrlEncoded.parse(query.getBytes(UTF_8), UTF_8, "query", counter, (name, value) -> {
            timesInQuery.merge(name, 1, Integer::sum);
            tree.add(name, value);
        });
        return tree.toMap();
    }

    private Map<String, @Nullable Object> body() throws IOException {
        long declaredLength = request.getContentLengthLong();
        if (declaredLength == 0) {
            return Map.of();
        }
        limits.checkSize(declaredLength);
        // Jetty's getContentType() throws on a charset that it does not know.
        HeaderValue type = HeaderValue.parse(request.getHeader("Content-Type"));
        boolean json = JsonBody.accepts(type);
        if (!json && !type.is(UrlEncoded.TYPE) && !type.is(Multipart.TYPE)) {
            if (declaredLength < 0 && isEmpty()) {
                return Map.of();
            }
            throw BadInput.unsupported((type.is("")
                            ? "The body has no Content-Type"
                            : "The media type " + BadInput.quote(type.value()) + " is not supported")
                    + ". Send application/json, " + UrlEncoded.TYPE + " or " + Multipart.TYPE + ".");
        }
        HeaderValue encoding = HeaderValue.parse(request.getHeader("Content-Encoding"));
        if (!encoding.is("") && !encoding.is("identity")) {
            throw BadInput.unsupported("The content encoding " + BadInput.quote(encoding.value())
                    + " is not supported. Send the body uncompressed.");
        }
        Charset charset = type.charset(UTF_8);
        if (!json) {
            ContainerForm.checkParsed(request);
        }
        byte[] body = bytes();
        long length = declaredLength >= 0 ? declaredLength : ReceivedBytes.of(request);
        BracketTree tree = new BracketTree(limits);
        if (body.length == 0) {
            if (!addWhatTheContainerParsed(type, tree) && length > 0) {
                throw alreadyRead();
            }
        } else if (body.length < length) {
            throw alreadyRead();
        } else if (json) {
            return JsonBody.parse(StrictText.decodeBody(body, charset), limits, counter);
        } else if (type.is(UrlEncoded.TYPE)) {
            UrlEncoded.parseBody(body, charset, counter, tree::add);
        } else {
            for (FormPart part : Multipart.parse(body, type, charset, counter)) {
                add(part, tree);
            }
        }
        return tree.toMap();
    }

    private byte[] bytes() throws IOException {
        Object earlier = request.getAttribute(BODY_ATTRIBUTE);
        if (earlier instanceof BadInput refused) {
            throw refused;
        }
        if (earlier instanceof byte[] body) {
            limits.checkSize(body.length);
            return body;
        }
        try {
            byte[] body = limits.read(stream());
            request.setAttribute(BODY_ATTRIBUTE, body);
            return body;
        } catch (BadInput refused) {
            // A second reader would take the body's tail for the whole.
            request.setAttribute(BODY_ATTRIBUTE, refused);
            throw refused;
        }
    }

    private boolean isEmpty() throws IOException {
        return stream().read() < 0 && ReceivedBytes.of(request) <= 0;
    }

    private InputStream stream() throws IOException {
        try {
            return request.getInputStream();
        } catch (IllegalStateException readerTaken) {
            BufferedReader reader = request.getReader();
            reader.mark(1);
            if (reader.read() >= 0) {
                reader.reset();
                throw alreadyRead();
            }
            return InputStream.nullInputStream();
        }
    }

    /** Returns whether the container had anything. */
    private boolean addWhatTheContainerParsed(HeaderValue type, BracketTree tree) throws IOException {
        if (type.is(UrlEncoded.TYPE)) {
            Map<String, List<String>> fields = ContainerForm.fields(request, timesInQuery);
            fields.forEach((name, values) -> values.forEach(value -> {
                counter.count();
                tree.add(name, value);
            }));
            return !fields.isEmpty();
        }
        List<FormPart> parts =
                type.is(Multipart.TYPE) ? ContainerForm.parts(request, type, limits, counter) : List.of();
        parts.forEach(part -> add(part, tree));
        return !parts.isEmpty();
    }

    private static IllegalStateException alreadyRead() {
        return new IllegalStateException(
                "Other code has already read from this request's body, or taken its reader. Call Params.read before it.");
    }

    private void add(FormPart part, BracketTree tree) {
        String fileName = part.fileName();
        if (fileName == null) {
            tree.add(part.name(), part.text());
        } else if (!fileName.isEmpty() || part.content().length > 0) {
            // A browser sends a file input that was left empty as a part with neither.
            tree.add(part.name(), uploads.apply(part));
        }
    }

    private static Map<String, @Nullable Object> merge(Map<?, ?> query, Map<?, ?> body) {
        Map<String, @Nullable Object> merged = new LinkedHashMap<>();
        query.forEach((key, value) -> merged.put(String.valueOf(key), value));
        body.forEach((key, value) -> merged.put(
                String.valueOf(key),
                query.get(key) instanceof Map<?, ?> under && value instanceof Map<?, ?> over
                        ? merge(under, over)
                        : value));
        return Collections.unmodifiableMap(merged);
    }
}
