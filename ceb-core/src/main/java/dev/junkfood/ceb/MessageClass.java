package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.binding.Binder;
import dev.junkfood.ceb.internal.binding.MessageMapper;
import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.MessageRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One registered class: its names, and how its instances and its stored data turn into each other. */
final class MessageClass<M> {
    private static final Pattern NAME = Pattern.compile("(?!ceb\\.)[\\p{L}\\p{N}_][\\p{L}\\p{N}_.:-]{0,127}");
    private static final Pattern WORD_START =
            Pattern.compile("(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

    final Class<? extends M> type;
    final String name;
    final List<String> names;
    final int schemaVersion;
    final MessageMapper<M> shape;
    private final Map<Integer, UnaryOperator<Map<String, Object>>> upcasters;

    @SuppressWarnings("unchecked") // The registry hands the shape only instances of this very class.
    MessageClass(
            Class<? extends M> type,
            String suffix,
            Binder binder,
            Map<Integer, UnaryOperator<Map<String, Object>>> upcasters) {
        MessageType declared = type.getDeclaredAnnotation(MessageType.class);
        this.type = type;
        this.name = declared == null || declared.name().isEmpty() ? defaultName(type, suffix) : declared.name();
        this.names = Stream.concat(
                        Stream.of(name), declared == null ? Stream.empty() : Arrays.stream(declared.formerNames()))
                .toList();
        this.schemaVersion = declared == null ? 1 : declared.schemaVersion();
        this.upcasters = Map.copyOf(upcasters);
        checkNames();
        checkUpcasters();
        this.shape = (MessageMapper<M>) binder.shape(type);
    }

    /** Returns stored data as this class's schema version would have written it. */
    Map<String, Object> upcast(MessageRecord record, Map<String, Object> stored) {
        int version = record.schemaVersion();
        if (version > schemaVersion || version < 1) {
            throw new UnknownTypeException(
                    "The " + name + " record \"" + record.id() + "\" has schema version " + version + ", and "
                            + type.getSimpleName() + " reads up to " + schemaVersion + ". Upgrade this application.");
        }
        Map<String, Object> data = stored;
        for (; version < schemaVersion; version++) {
            data = requireNonNull(upcasters.get(version)).apply(editable(data));
        }
        return data;
    }

    M read(MessageRecord record, Map<String, Object> stored) {
        try {
            return shape.read(upcast(record, stored));
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException(
                    "The " + name + " record \"" + record.id() + "\" does not fit " + type.getSimpleName() + ". "
                            + e.getMessage() + " Raise its schema version and add an upcaster.",
                    e);
        }
    }

    /** Starts a record of this type. */
    Fields record(String id, Instant createdAt, SendOptions options) {
        return Fields.ofRecord(id)
                .put("_type", name)
                .put("schema_version", schemaVersion == 1 ? null : Long.valueOf(schemaVersion))
                .put("created_at", createdAt)
                .put("origin", options.origin().orElse(null))
                .put("correlation_id", options.correlationId().orElse(id));
    }

    /** Returns whether a stored record says what this data says. Sensitive values are redacted in both. */
    boolean isSame(MessageRecord stored, Map<String, Object> data) {
        if (!names.contains(stored.type()) || stored.schemaVersion() > schemaVersion) {
            return false;
        }
        if (stored.schemaVersion() == schemaVersion && Digests.of(stored.data()).equals(Digests.of(data))) {
            return true;
        }
        // Read through the class, so that an upcast, a field added since, or a secret left out is no difference.
        try {
            return Digests.of(shape.data(read(stored, stored.data()))).equals(Digests.of(shape.data(shape.read(data))));
        } catch (IllegalStateException | IllegalArgumentException unreadable) {
            return false;
        }
    }

    private void checkNames() {
        for (String each : names) {
            if (!NAME.matcher(each).matches()) {
                throw new IllegalArgumentException(
                        type.getName() + " is named \"" + each + "\". A name is up to 128 letters,"
                                + " digits and _ . : -, and does not start with \"ceb.\". Set one with @MessageType(name = ...).");
            }
        }
    }

    private void checkUpcasters() {
        Set<Integer> needed = IntStream.range(1, schemaVersion).boxed().collect(Collectors.toCollection(TreeSet::new));
        if (schemaVersion < 1 || !needed.equals(upcasters.keySet())) {
            throw new IllegalArgumentException(type.getName() + " has schema version " + schemaVersion
                    + ", so it needs upcasters from the versions " + needed + ", but has them from "
                    + new TreeSet<>(upcasters.keySet()) + ". Match @MessageType(schemaVersion = ...) and upcast(...).");
        }
    }

    private static String defaultName(Class<?> type, String suffix) {
        String simple = type.getSimpleName();
        String stem = simple.endsWith(suffix) && !simple.equals(suffix)
                ? simple.substring(0, simple.length() - suffix.length())
                : simple;
        return WORD_START.matcher(stem).replaceAll("_").toLowerCase(Locale.ROOT);
    }

    /** An upcaster may change what it is given, and a store may have handed out its own copy. */
    private static Map<String, Object> editable(Map<String, Object> data) {
        Map<String, Object> copy = new LinkedHashMap<>();
        data.forEach((key, value) -> copy.put(key, editableValue(value)));
        return copy;
    }

    private static @Nullable Object editableValue(@Nullable Object value) {
        Map<String, Object> document = Fields.asDocument(value);
        if (document != null) {
            return editable(document);
        }
        return value instanceof List<?> items
                ? items.stream().map(MessageClass::editableValue).collect(Collectors.toCollection(ArrayList::new))
                : value;
    }
}
