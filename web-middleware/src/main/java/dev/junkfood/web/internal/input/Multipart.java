package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Splits a {@code multipart/form-data} body (RFC 7578) into parts, in one pass. */
public final class Multipart {
    public static final String TYPE = "multipart/form-data";

    static final String CHARSET_FIELD = "_charset_";

    private static final int MAX_HEADER_BYTES = 8192;
    private static final Set<String> PLAIN_ENCODINGS = Set.of("", "7bit", "8bit", "binary");

    private final byte[] body;
    /** The body with one char for each byte, to search in. */
    private final String view;

    private final String delimiter;

    /** Where a part's headers and content lie in the body. */
    private record Range(String place, int start, int headersEnd, int contentStart, int end) {}

    private Multipart(byte[] body, String boundary) {
        this.body = body;
        this.view = new String(body, ISO_8859_1);
        this.delimiter = "--" + boundary;
    }

    public static List<FormPart> parse(byte[] body, HeaderValue type, Charset charset, InputLimits.Counter counter) {
        String boundary = type.parameters().getOrDefault("boundary", "");
        if (boundary.isEmpty() || boundary.length() > 200) {
            throw BadInput.malformed(
                    "The multipart Content-Type needs a boundary of 1 to 200 characters. Let the HTTP client set that header.");
        }
        Multipart multipart = new Multipart(body, boundary);
        List<Range> ranges = multipart.ranges(counter);
        Charset form = type.parameters().containsKey("charset") ? charset : multipart.charsetField(ranges, charset);
        return ranges.stream().map(range -> multipart.part(range, form)).toList();
    }

    private List<Range> ranges(InputLimits.Counter counter) {
        List<Range> ranges = new ArrayList<>();
        int first = view.startsWith("\u00EF\u00BB\u00BF") ? 3 : 0;
        int at = isDelimiter(first) ? first : nextDelimiter(0, "\n");
        while (!view.startsWith("--", at + delimiter.length())) {
            counter.count();
            int start = view.indexOf('\n', at + delimiter.length()) + 1;
            // A body written by hand may end its lines with LF alone; a CR before the delimiter is then content.
            String newline = view.charAt(start - 2) == '\r' ? "\r\n" : "\n";
            at = nextDelimiter(start, newline);
            ranges.add(range(ranges.size() + 1, start, at - newline.length(), newline));
        }
        return ranges;
    }

    private int nextDelimiter(int from, String newline) {
        String sought = newline + delimiter;
        for (int at = view.indexOf(sought, from); at >= 0; at = view.indexOf(sought, at + 1)) {
            if (isDelimiter(at + newline.length())) {
                return at + newline.length();
            }
        }
        throw BadInput.malformed(
                "The multipart body ends before its closing boundary. Check that the boundary in the Content-Type is the body's.");
    }

    private boolean isDelimiter(int start) {
        if (!view.startsWith(delimiter, start)) {
            return false;
        }
        int at = start + delimiter.length();
        boolean closing = view.startsWith("--", at);
        at += closing ? 2 : 0;
        while (view.startsWith(" ", at) || view.startsWith("\t", at)) {
            at++;
        }
        return view.startsWith("\r\n", at) || view.startsWith("\n", at) || (closing && at == view.length());
    }

    private Range range(int number, int start, int end, String newline) {
        String place = "Part " + number + " of the multipart body";
        int blank = view.indexOf(newline + newline, start);
        if (blank < 0 || blank + newline.length() > end) {
            throw BadInput.malformed(place + " has no empty line after its headers.");
        }
        if (blank - start > MAX_HEADER_BYTES) {
            throw BadInput.tooLarge(place + " has headers over the limit of " + MAX_HEADER_BYTES + " bytes.");
        }
        return new Range(place, start, blank, Math.min(blank + 2 * newline.length(), end), end);
    }

    /** A browser fills in a hidden field of this name with the form's charset (RFC 7578, 4.6). It may come last. */
    private Charset charsetField(List<Range> ranges, Charset otherwise) {
        for (Range range : ranges) {
            if (view.substring(range.start(), range.headersEnd()).contains(CHARSET_FIELD)) {
                FormPart part = part(range, ISO_8859_1);
                if (part.name().equals(CHARSET_FIELD) && !part.text().isBlank()) {
                    return StrictText.charset(part.text().strip());
                }
            }
        }
        return otherwise;
    }

    private FormPart part(Range range, Charset charset) {
        Map<String, List<String>> headers =
                headers(Arrays.copyOfRange(body, range.start(), range.headersEnd()), charset, range.place());
        PartNames names = PartNames.parse(
                headers.getOrDefault("Content-Disposition", List.of("")).get(0), charset, range.place());
        if (!PLAIN_ENCODINGS.contains(
                HeaderValue.first(headers, "Content-Transfer-Encoding").value())) {
            throw BadInput.unsupported(range.place() + " has a Content-Transfer-Encoding. Send its bytes as they are.");
        }
        byte[] content = Arrays.copyOfRange(body, range.contentStart(), range.end());
        return new FormPart(content, names.name(), names.fileName(), headers, charset);
    }

    private static Map<String, List<String>> headers(byte[] block, Charset charset, String place) {
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        // Some clients name a charset for the values and still write the headers in UTF-8.
        boolean utf8 = Arrays.equals(new String(block, UTF_8).getBytes(UTF_8), block);
        String text =
                StrictText.decode(block, block.length, utf8 ? UTF_8 : charset, () -> place + " has a header that");
        for (String line : text.replaceAll("\r?\n[ \t]", " ").lines().toList()) {
            int colon = line.indexOf(':');
            if (colon <= 0) {
                throw BadInput.malformed(place + " has a header line that is not \"Name: value\".");
            }
            headers.computeIfAbsent(line.substring(0, colon).strip(), absent -> new ArrayList<>())
                    .add(line.substring(colon + 1).strip());
        }
        return headers;
    }
}
