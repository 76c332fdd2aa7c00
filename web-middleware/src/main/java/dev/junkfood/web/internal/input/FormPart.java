package dev.junkfood.web.internal.input;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One part of a multipart form. A plain field has no file name, and the map of headers ignores case. */
@SuppressWarnings("ArrayRecordComponent") // The bytes are handed on without a copy, and parts are never compared.
public record FormPart(
        byte[] content, String name, @Nullable String fileName, Map<String, List<String>> headers, Charset charset) {
    /** Returns the content as text, in the part's own charset or else the form's. */
    public String text() {
        Charset own = HeaderValue.first(headers, "Content-Type").charset(charset);
        return StrictText.decode(content, content.length, own, () -> "The value of " + BadInput.quote(name));
    }
}
