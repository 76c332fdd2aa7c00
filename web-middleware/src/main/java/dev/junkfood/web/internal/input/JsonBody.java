package dev.junkfood.web.internal.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;

/** Reads one JSON object into maps, lists and exact numbers. */
final class JsonBody {
    /** Converting digits takes more than linear time, so their count is capped. */
    private static final int MAX_NUMBER_LENGTH = 1000;

    // Our own limits come first, with messages of our own. Names are the client's, so no table should keep them.
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private final JsonParser parser;
    private final InputLimits limits;
    private final InputLimits.Counter counter;

    private JsonBody(JsonParser parser, InputLimits limits, InputLimits.Counter counter) {
        this.parser = parser;
        this.limits = limits;
        this.counter = counter;
    }

    static boolean accepts(HeaderValue type) {
        return type.is("application/json")
                || (type.value().startsWith("application/") && type.value().endsWith("+json"));
    }

    static Map<String, @Nullable Object> parse(String text, InputLimits limits, InputLimits.Counter counter) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
            return new JsonBody(parser, limits, counter).document(text);
        }
    }

    private Map<String, @Nullable Object> document(String text) {
        String problem = "is not valid JSON";
        try {
            JsonToken first = parser.nextToken();
            if (first == null) {
                return Map.of();
            }
            if (first != JsonToken.START_OBJECT) {
                throw malformed("must be a JSON object, but something else starts");
            }
            Map<String, @Nullable Object> object = object(1);
            problem = "has text after its closing brace";
            if (parser.nextToken() != null) {
                throw malformed(problem);
            }
            return object;
        } catch (JacksonException e) {
            String explained = JsonSyntax.explain(text);
            throw explained != null
                    ? BadInput.malformed("The body " + explained)
                    : malformed(problem, Objects.requireNonNullElse(e.getLocation(), parser.currentLocation()));
        }
    }

    private Map<String, @Nullable Object> object(int depth) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            limits.checkDepth(depth);
            String key = text();
            if (object.containsKey(key)) {
                throw malformed("has the key " + BadInput.quote(key) + " a second time");
            }
            parser.nextToken();
            object.put(key, value(depth));
        }
        if (object.isEmpty() && depth > 1) {
            counter.count();
        }
        return Collections.unmodifiableMap(object);
    }

    private List<@Nullable Object> array(int depth) {
        List<@Nullable Object> array = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            limits.checkDepth(depth);
            array.add(value(depth));
        }
        if (array.isEmpty()) {
            counter.count();
        }
        return Collections.unmodifiableList(array);
    }

    private @Nullable Object value(int depth) {
        JsonToken token = parser.currentToken();
        if (token.isScalarValue()) {
            counter.count();
        }
        return switch (token) {
            case START_OBJECT -> object(depth + 1);
            case START_ARRAY -> array(depth + 1);
            case VALUE_STRING -> text();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(token);
            case VALUE_TRUE, VALUE_FALSE -> token == JsonToken.VALUE_TRUE;
            case VALUE_NULL -> null;
            default -> throw malformed("is not valid JSON");
        };
    }

    private Number number(JsonToken token) {
        if (parser.getStringLength() > MAX_NUMBER_LENGTH) {
            throw BadInput.tooLarge("The number" + place(parser.currentTokenLocation()) + " is over the limit of "
                    + MAX_NUMBER_LENGTH + " characters.");
        }
        if (token == JsonToken.VALUE_NUMBER_INT) {
            BigInteger whole = new BigInteger(parser.getString());
            return whole.bitLength() < Long.SIZE ? Long.valueOf(whole.longValue()) : whole;
        }
        try {
            return new BigDecimal(parser.getString());
        } catch (NumberFormatException e) {
            throw malformed("has a number whose exponent is out of range");
        }
    }

    // An escape can spell half a character, which would turn into a replacement when it is stored.
    private String text() {
        String text = parser.getString();
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at)) && !Character.isSupplementaryCodePoint(text.codePointAt(at++))) {
                throw malformed("has half of a surrogate pair in the text");
            }
        }
        return text;
    }

    private BadInput malformed(String problem) {
        return malformed(problem, parser.currentTokenLocation());
    }

    private static BadInput malformed(String problem, TokenStreamLocation location) {
        return BadInput.malformed("The body " + problem + place(location) + ".");
    }

    private static String place(TokenStreamLocation location) {
        return " at line " + location.getLineNr() + ", column " + location.getColumnNr();
    }
}
