package dev.junkfood.web.internal.router;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.web.internal.input.BadInput;
import dev.junkfood.web.internal.input.FormPart;
import dev.junkfood.web.internal.input.HeaderValue;
import dev.junkfood.web.internal.input.InputLimits;
import dev.junkfood.web.internal.input.Multipart;
import dev.junkfood.web.internal.input.StrictText;
import dev.junkfood.web.internal.input.UrlEncoded;
import dev.junkfood.web.internal.servlet.AsyncAwareRequest;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request that reads its body, form and parts from a {@link RecordedBody}: the container gives them only once. */
public class ReplayedRequest extends AsyncAwareRequest {
    private final RecordedBody body;
    private @Nullable ServletInputStream stream;
    private @Nullable BufferedReader reader;
    private @Nullable String encoding;
    private @Nullable Map<String, List<String>> fields;
    private @Nullable List<FormPart> parsed;
    private @Nullable List<Part> parts;

    public ReplayedRequest(HttpServletRequest request, ServletResponse response, RecordedBody body) {
        super(request);
        this.body = body;
        pairWith(response);
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        if (reader != null) {
            throw new IllegalStateException("getReader() has already been called for this request.");
        }
        if (stream == null) {
            stream = body.open();
        }
        return stream;
    }

    @Override
    public BufferedReader getReader() throws IOException {
        if (stream != null) {
            throw new IllegalStateException("getInputStream() has already been called for this request.");
        }
        if (reader == null) {
            reader = new BufferedReader(new InputStreamReader(
                    body.open(), Objects.requireNonNullElse(getCharacterEncoding(), "ISO-8859-1")));
        }
        return reader;
    }

    @Override
    public @Nullable String getCharacterEncoding() {
        return encoding != null ? encoding : super.getCharacterEncoding();
    }

    @Override
    public void setCharacterEncoding(@Nullable String name) throws UnsupportedEncodingException {
        try {
            setCharacterEncoding(name == null ? null : Charset.forName(name));
        } catch (IllegalArgumentException e) {
            throw (UnsupportedEncodingException) new UnsupportedEncodingException(name).initCause(e);
        }
    }

    @Override
    public void setCharacterEncoding(@Nullable Charset charset) {
        if (reader == null && fields == null) {
            encoding = charset == null ? null : charset.name();
        }
    }

    @Override
    public @Nullable String getParameter(String name) {
        String[] values = getParameterValues(name);
        return values == null ? null : values[0];
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        List<String> posted = fields().get(name);
        String[] own = super.getParameterValues(name);
        return posted == null
                ? own
                : Stream.concat(own == null ? Stream.empty() : Arrays.stream(own), posted.stream())
                        .toArray(String[]::new);
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        Set<String> posted = fields().keySet();
        Map<String, String[]> all = new LinkedHashMap<>(super.getParameterMap());
        posted.forEach(name -> all.put(name, Objects.requireNonNull(getParameterValues(name))));
        return Collections.unmodifiableMap(all);
    }

    @Override
    public Collection<Part> getParts() throws IOException, ServletException {
        if (parts == null) {
            try {
                parts = contentType().is(Multipart.TYPE)
                        ? parsed().stream().map(body::toPart).toList()
                        : List.of();
            } catch (BadInput refused) {
                throw body.toException(refused);
            }
        }
        return parts.isEmpty() ? super.getParts() : new ArrayList<>(parts);
    }

    @Override
    public @Nullable Part getPart(String name) throws IOException, ServletException {
        return getParts().stream()
                .filter(part -> part.getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    // Once the body is opened, the container's own parameters are the query's, and those it parsed before the router.
    private Map<String, List<String>> fields() {
        if (fields == null) {
            Map<String, List<String>> found = new LinkedHashMap<>();
            BiConsumer<String, String> add = (name, value) ->
                    found.computeIfAbsent(name, absent -> new ArrayList<>()).add(value);
            try {
                if (contentType().is(UrlEncoded.TYPE)
                        && (getMethod().equals("POST") || getMethod().equals("PUT"))) {
                    UrlEncoded.parse(bytes(), charset(), "form", limits().counter(), add);
                } else if (contentType().is(Multipart.TYPE)) {
                    for (FormPart part : parsed()) {
                        if (part.fileName() == null) {
                            add.accept(part.name(), part.text());
                        }
                    }
                }
            } catch (BadInput refused) {
                throw body.toException(refused);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            fields = found;
        }
        return fields;
    }

    private List<FormPart> parsed() throws IOException {
        if (parsed == null) {
            byte[] bytes = bytes();
            parsed = bytes.length == 0
                    ? List.of()
                    : Multipart.parse(bytes, contentType(), charset(), limits().counter());
        }
        return parsed;
    }

    private byte[] bytes() throws IOException {
        body.checkWhole();
        limits().checkSize(getContentLengthLong());
        return limits().read(body.open());
    }

    private InputLimits limits() {
        return InputLimits.DEFAULT.withBytes(body.limit());
    }

    private HeaderValue contentType() {
        return HeaderValue.parse(getHeader("Content-Type"));
    }

    private Charset charset() {
        String name = getCharacterEncoding();
        return name == null ? UTF_8 : StrictText.charset(name);
    }
}
