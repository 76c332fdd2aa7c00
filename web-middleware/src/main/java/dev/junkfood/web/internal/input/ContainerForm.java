package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.web.internal.servlet.Wrappers;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A form that the container has consumed, because other code called {@code getParameter} or {@code getParts}. What it
 * parsed is all that is left. Each method gives what our own parser would have, or throws.
 */
final class ContainerForm {
    /** Tomcat 10 does not throw for a form that it cannot parse. It keeps the rest, and sets this attribute. */
    private static final String PARSE_FAILURE = "org.apache.catalina.parameter_parse_failed_reason";

    private ContainerForm() {}

    static void checkParsed(HttpServletRequest request) {
        Object reason = request.getAttribute(PARSE_FAILURE);
        if (reason == null) {
            return;
        }
        switch (reason.toString()) {
            // Our parser skips a pair with no name too, and needs no multipart configuration.
            case "NO_NAME", "MULTIPART_CONFIG_INVALID" -> {}
            case "POST_TOO_LARGE", "TOO_MANY_PARAMETERS" ->
                throw BadInput.tooLarge("The form is over the server's limit on its size or number of fields.");
            default ->
                throw BadInput.malformed("The server could not parse the form. Check its % escapes and its length.");
        }
    }

    /** Returns the body's fields: the container's parameters without the query's. */
    static Map<String, List<String>> fields(HttpServletRequest request, Map<String, Integer> timesInQuery) {
        HttpServletRequest container = Wrappers.unwrap(request);
        boolean latin1 = container.getCharacterEncoding() == null
                && container.getClass().getName().startsWith("org.apache.catalina.");
        Map<String, List<String>> fields = new LinkedHashMap<>();
        request.getParameterMap().forEach((name, values) -> {
            // A filter that parsed the form itself has chosen its own charset.
            boolean misread = latin1 && Arrays.equals(values, container.getParameterValues(name));
            for (int i = timesInQuery.getOrDefault(name, 0); i < values.length; i++) {
                String key = text(name, misread, "A name in the form");
                fields.computeIfAbsent(key, absent -> new ArrayList<>())
                        .add(text(values[i], misread, "The value of " + BadInput.quote(key) + " in the form"));
            }
        });
        fields.keySet().stream().findFirst().ifPresent(UrlEncoded::refuseJson);
        checkOrderIsKnown(fields);
        return fields;
    }

    /** Tomcat reads a form that names no charset as Latin-1, which loses no byte. */
    private static String text(String parsed, boolean misread, String place) {
        if (misread) {
            byte[] bytes = parsed.getBytes(ISO_8859_1);
            return StrictText.decode(bytes, bytes.length, UTF_8, () -> place);
        }
        if (parsed.indexOf('\uFFFD') >= 0) {
            throw BadInput.malformed(place + " is not valid in its charset. Send UTF-8.");
        }
        return parsed;
    }

    /** The container groups values by name, so the order is lost among different names that fill one list. */
    private static void checkOrderIsKnown(Map<String, List<String>> fields) {
        Map<String, Integer> namesInList = new HashMap<>();
        fields.keySet().forEach(name -> namesInList.merge(listOf(name), 1, Integer::sum));
        fields.forEach((name, values) -> {
            String list = listOf(name);
            boolean inOneRow = values.size() == 1 && name.startsWith(list + "[][") && !name.startsWith(list + "[][]");
            if (namesInList.getOrDefault(list, 0) > 1 && !inOneRow) {
                throw new IllegalStateException("The order of the values in the list " + BadInput.quote(list)
                        + " is lost, because other code called getParameter first. Call Params.read before it,"
                        + " or number the items in the form, as in items[0][name].");
            }
        });
    }

    private static String listOf(String name) {
        int brackets = name.indexOf("[]");
        return brackets > 0 ? name.substring(0, brackets) : name;
    }

    /** Returns the container's parts with their names decoded, and none if it has not parsed the body. */
    static List<FormPart> parts(
            HttpServletRequest request, HeaderValue type, InputLimits limits, InputLimits.Counter counter)
            throws IOException {
        Collection<Part> parsed;
        try {
            parsed = request.getParts();
        } catch (ServletException | IllegalStateException notParsed) {
            return List.of();
        }
        limits.checkSize(parsed.stream().mapToLong(Part::getSize).sum());
        Charset charset = type.charset(UTF_8);
        for (Part part : parsed) {
            if (Multipart.CHARSET_FIELD.equals(part.getName())
                    && !type.parameters().containsKey("charset")) {
                String name = new String(content(part), ISO_8859_1).strip();
                charset = name.isEmpty() ? charset : StrictText.charset(name);
            }
        }
        List<FormPart> parts = new ArrayList<>();
        for (Part part : parsed) {
            counter.count();
            String place = "Part " + (parts.size() + 1) + " of the multipart body";
            String disposition = Objects.toString(part.getHeader("Content-Disposition"), "");
            if (disposition.indexOf('\uFFFD') >= 0) {
                throw new IllegalStateException(
                        place + " has a name that the container could not decode when other code"
                                + " made it parse the body. Call Params.read before that code.");
            }
            Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            part.getHeaderNames().forEach(name -> headers.put(name, List.copyOf(part.getHeaders(name))));
            PartNames names = PartNames.parse(disposition, charset, place);
            parts.add(new FormPart(content(part), names.name(), names.fileName(), headers, charset));
        }
        return parts;
    }

    private static byte[] content(Part part) throws IOException {
        try (InputStream content = part.getInputStream()) {
            return content.readAllBytes();
        }
    }
}
