package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Bytes with a media type, as in {@code data:image/png;base64,iVBORw0KGgo=}. Immutable and thread-safe. The media type
 * of a parsed URI is the sender's claim, not a fact about the bytes.
 */
public final class DataUri {
    private static final int DEFAULT_MAX_BYTES = 10 << 20;

    private final MediaType type;
    private final byte[] bytes;

    DataUri(MediaType type, byte[] bytes) {
        this.type = type;
        this.bytes = bytes;
    }

    /**
     * Parses with a limit of 10 MiB; see {@link #parse(String, int)}.
     *
     * @throws DecodingException if the text is no data URI, or its content is longer than 10 MiB
     */
    public static DataUri parse(String text) {
        return parse(text, DEFAULT_MAX_BYTES);
    }

    /**
     * Parses as a browser does. A missing or malformed media type is {@code text/plain;charset=US-ASCII}.
     *
     * @throws DecodingException if the text is no data URI, or its content is longer than {@code maxBytes}
     * @throws IllegalArgumentException if {@code maxBytes} is negative
     */
    public static DataUri parse(String text, int maxBytes) {
        if (maxBytes < 0) {
            throw new IllegalArgumentException("The limit is " + maxBytes + " bytes. Make it 0 or more.");
        }
        return DataUriParser.parse(text, maxBytes);
    }

    /** Copies the bytes, recognising PNG, JPEG, GIF, WebP, PDF and SVG; others are {@code application/octet-stream}. */
    public static DataUri of(byte[] bytes) {
        return new DataUri(new MediaType(Signatures.mediaTypeOf(bytes), Map.of()), bytes.clone());
    }

    /**
     * Copies the bytes and gives them a media type, which may have parameters.
     *
     * @throws IllegalArgumentException if the media type is malformed, or would not be read back from a URI
     */
    public static DataUri of(byte[] bytes, String mediaType) {
        MediaType type = mediaType.matches("[ -~&&[^,#?]]*") ? MediaType.parse(mediaType.strip()) : null;
        if (type == null) {
            throw new IllegalArgumentException("\"" + mediaType + "\" cannot be a data URI's media type. Write it as"
                    + " type/subtype;name=value, in ASCII, without a comma, # or ?.");
        }
        return new DataUri(type, bytes.clone());
    }

    /**
     * Reads a whole file and recognises it as {@link #of(byte[])} does, whatever its name.
     *
     * @throws IOException if the file cannot be read
     */
    public static DataUri of(Path file) throws IOException {
        return of(Files.readAllBytes(file));
    }

    /** Returns the media type with its parameters, such as {@code text/plain;charset=UTF-8}. */
    public String mediaType() {
        return type.toString();
    }

    /** Returns the media type in lower case without parameters, such as {@code text/plain}. */
    public String essence() {
        return type.essence();
    }

    /** Returns a copy of the content. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /**
     * Returns the content as text in the media type's charset. With none, or with US-ASCII, which is also what a URI
     * without a media type gets, it is read as UTF-8.
     *
     * @throws DecodingException if the charset is unknown, or the bytes are not text in it
     */
    public String text() {
        Charset charset;
        try {
            charset = Charset.forName(type.parameters().getOrDefault("charset", "UTF-8"));
        } catch (IllegalArgumentException e) {
            throw new DecodingException("the data URI's text", 0, "its charset is unknown. Read it with bytes()");
        }
        return StrictText.toText(bytes, charset.equals(US_ASCII) ? UTF_8 : charset);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataUri uri && type.equals(uri.type) && Arrays.equals(bytes, uri.bytes);
    }

    @Override
    public int hashCode() {
        return 31 * type.hashCode() + Arrays.hashCode(bytes);
    }

    /** Returns the whole URI, in Base64. */
    @Override
    public String toString() {
        return "data:" + type + ";base64," + Base64.encode(bytes);
    }
}
