package dev.junkfood.web;

import dev.junkfood.web.internal.input.BadInput;
import dev.junkfood.web.internal.input.InputLimits;
import dev.junkfood.web.internal.input.RequestInput;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A request's query and body as one nested map. Forms follow Rack's bracket rules ({@code widget[tags][]=a}). Values
 * are {@code String}, {@code List} and {@code Map}; uploads are {@link Part}; JSON adds {@code Boolean}, null,
 * {@code Long}, {@code BigInteger} and {@code BigDecimal}. Immutable.
 */
public final class Params {
    private static final Pattern SEPARATORS = Pattern.compile("[-_\\s]");

    private final Map<String, @Nullable Object> values;

    private Params(Map<String, @Nullable Object> values) {
        this.values = Collections.unmodifiableMap(values);
    }

    /**
     * Reads a request within the default limits; see {@link Reader#read}.
     *
     * @throws HttpException with 400, 413 or 415 if the input is malformed, too large or of an unknown type
     * @throws IllegalStateException if other code has read from the body, and the container did not keep enough of it
     * @throws IOException if the body cannot be received
     */
    public static Params read(HttpServletRequest request) throws IOException {
        return reader().read(request);
    }

    /** Returns the reader with the default limits: 4 MiB, 4,096 parameters, depth 32. */
    public static Reader reader() {
        return new Reader(InputLimits.DEFAULT);
    }

    /** Returns the parameters in the order sent. The map and all that it holds are unmodifiable. */
    public Map<String, @Nullable Object> toMap() {
        return values;
    }

    /**
     * Returns a single value as text, or nothing if it is absent or null.
     *
     * @throws HttpException with 400 if it is a list, a map or an upload
     */
    public Optional<String> text(String name) {
        Object value = values.get(name);
        if (value instanceof List || value instanceof Map || value instanceof Part) {
            throw HttpException.of(BadInput.malformed("The parameter " + BadInput.quote(name)
                    + " must be a single value. Send it once, with no brackets."));
        }
        return Optional.ofNullable(value).map(Object::toString);
    }

    /**
     * Returns what is nested under a name, such as {@code widget} for {@code widget[color]}; empty if it is absent.
     *
     * @throws HttpException with 400 if the name holds something other than a map
     */
    public Params section(String name) {
        Object value = values.get(name);
        Map<String, @Nullable Object> section = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, child) -> section.put(String.valueOf(key), child));
        } else if (value != null) {
            throw HttpException.of(BadInput.malformed(
                    "The parameter " + BadInput.quote(name) + " must hold named values, like " + name + "[name]=…."));
        }
        return new Params(section);
    }

    /**
     * Returns a copy in which the controller's value replaces the client's, in any spelling of the name: letter case,
     * hyphens, underscores and spaces are ignored.
     */
    public Params with(String name, @Nullable Object value) {
        Map<String, @Nullable Object> changed = new LinkedHashMap<>(values);
        String letters = letters(name);
        changed.keySet().removeIf(key -> letters(key).equalsIgnoreCase(letters));
        changed.put(name, value);
        return new Params(changed);
    }

    private static String letters(String name) {
        return SEPARATORS.matcher(name).replaceAll("");
    }

    /** Gives the names only, since values may be secrets. */
    @Override
    public String toString() {
        return "Params" + values.keySet();
    }

    /** Reads requests within limits. Immutable. */
    public static final class Reader {
        private final InputLimits limits;

        private Reader(InputLimits limits) {
            this.limits = limits;
        }

        /**
         * Returns a copy with this limit on the body, and on the query, up to 1 GiB. The default is 4 MiB.
         *
         * @throws IllegalArgumentException unless the limit is from 1 byte to 1 GiB
         */
        public Reader maxBytes(int bytes) {
            return new Reader(limits.withBytes(bytes));
        }

        /**
         * Returns a copy with this limit on the values in query and body together. The default is 4,096.
         *
         * @throws IllegalArgumentException if the limit is below 1
         */
        public Reader maxParameters(int parameters) {
            return new Reader(new InputLimits(limits.bytes(), parameters, limits.depth()));
        }

        /**
         * Returns a copy with this limit on nesting, up to 256; {@code a[b]} has depth 2. The default is 32.
         *
         * @throws IllegalArgumentException unless the limit is from 1 to 256
         */
        public Reader maxDepth(int depth) {
            return new Reader(new InputLimits(limits.bytes(), limits.parameters(), depth));
        }

        /**
         * Reads the query and a form, multipart or JSON body, on any method. Where both give a value, the body's wins.
         * It blocks until the body has arrived, and may be called again for the same request.
         *
         * @throws HttpException with 400 for malformed input, 413 past a limit, and 415 for an unknown media type,
         *     charset or content encoding; its message never holds a parameter's value
         * @throws IllegalStateException if other code has read from the body, and what the container kept of it is
         *     not enough to give the right answer
         * @throws IOException if the body cannot be received
         */
        public Params read(HttpServletRequest request) throws IOException {
            try {
                return new Params(new RequestInput(request, limits, InMemoryPart::new).read());
            } catch (BadInput refused) {
                throw HttpException.of(refused);
            }
        }
    }
}
