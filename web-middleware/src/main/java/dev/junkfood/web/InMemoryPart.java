package dev.junkfood.web;

import dev.junkfood.web.internal.input.BadInput;
import dev.junkfood.web.internal.input.FormPart;
import jakarta.servlet.http.Part;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Bytes as a servlet {@link Part}, for code that expects an upload. By default its name and file name are
 * {@code unnamed} and its type is {@code application/octet-stream}. Thread-safe.
 */
public final class InMemoryPart implements Part {
    private static final String UNNAMED = "unnamed";
    private static final String OCTET_STREAM = "application/octet-stream";

    private final String name;
    private final @Nullable String fileName;
    private final Map<String, List<String>> headers;
    private final long size;
    private final AtomicReference<byte @Nullable []> content;

    /** Takes over a parsed part's content and headers. */
    InMemoryPart(FormPart part) {
        this(part.content(), part.name(), part.fileName(), part.headers());
    }

    private InMemoryPart(byte[] content, String name, @Nullable String fileName, Map<String, List<String>> headers) {
        this.content = new AtomicReference<>(content);
        this.size = content.length;
        this.name = name;
        this.fileName = fileName;
        this.headers = headers;
    }

    /** Makes a part of a copy of the bytes, with the defaults. */
    public static InMemoryPart of(byte[] content) {
        return of(content, UNNAMED, OCTET_STREAM);
    }

    /**
     * Makes a part of a copy of the bytes, with a file name and a content type; null stands for the default.
     *
     * @throws IllegalArgumentException if the content type has a line break
     */
    public static InMemoryPart of(byte[] content, @Nullable String fileName, @Nullable String contentType) {
        return of(content, fileName, contentType, UNNAMED);
    }

    /**
     * Makes a part of a copy of the bytes, as if uploaded in the form field {@code name}.
     *
     * @throws IllegalArgumentException if the content type has a line break
     */
    public static InMemoryPart of(
            byte[] content, @Nullable String fileName, @Nullable String contentType, String name) {
        String file = Objects.requireNonNullElse(fileName, UNNAMED);
        String type = Objects.requireNonNullElse(contentType, OCTET_STREAM);
        if (type.contains("\r") || type.contains("\n")) {
            throw new IllegalArgumentException(
                    "The content type has a line break. Give one such as \"application/pdf\".");
        }
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.put("Content-Disposition", List.of("form-data; name=" + quoted(name) + "; filename=" + quoted(file)));
        headers.put("Content-Type", List.of(type));
        return new InMemoryPart(content.clone(), name, file, headers);
    }

    private static String quoted(String text) {
        return '"' + text.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + '"';
    }

    /**
     * Returns a new stream of the whole content.
     *
     * @throws IOException if the part has been {@linkplain #delete() deleted}
     */
    @Override
    public InputStream getInputStream() throws IOException {
        return new ByteArrayInputStream(bytes());
    }

    @Override
    public @Nullable String getContentType() {
        return getHeader("Content-Type");
    }

    @Override
    public String getName() {
        return name;
    }

    @Override
    public @Nullable String getSubmittedFileName() {
        return fileName;
    }

    @Override
    public long getSize() {
        return size;
    }

    /**
     * Writes the content to a file, as often as needed. A relative path is taken from {@code java.io.tmpdir}.
     *
     * @throws IOException if writing fails, if a relative path leaves that folder, or after {@link #delete()}
     */
    @Override
    public void write(String path) throws IOException {
        Path folder =
                Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath().normalize();
        Path target = folder.resolve(path);
        if (!Path.of(path).isAbsolute() && !target.normalize().startsWith(folder)) {
            throw new IOException("The relative path " + BadInput.quote(path)
                    + " leaves the temporary folder. Give an absolute path.");
        }
        Files.write(target, bytes());
    }

    /** Lets go of the content. Files made by {@link #write} stay. */
    @Override
    public void delete() {
        content.set(null);
    }

    @Override
    public @Nullable String getHeader(String header) {
        List<String> values = headers.get(header);
        return values == null ? null : values.get(0);
    }

    @Override
    public Collection<String> getHeaders(String header) {
        return new ArrayList<>(headers.getOrDefault(header, List.of()));
    }

    @Override
    public Collection<String> getHeaderNames() {
        return new ArrayList<>(headers.keySet());
    }

    private byte[] bytes() throws IOException {
        byte[] bytes = content.get();
        if (bytes == null) {
            throw new IOException("The part " + BadInput.quote(name) + " has been deleted.");
        }
        return bytes;
    }

    @Override
    public String toString() {
        return "InMemoryPart[" + BadInput.quote(name) + ", " + size + " bytes]";
    }
}
