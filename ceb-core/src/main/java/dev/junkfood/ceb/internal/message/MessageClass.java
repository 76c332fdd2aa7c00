package dev.junkfood.ceb.internal.message;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.binding.Binder;
import dev.junkfood.ceb.internal.binding.BindingResult;
import dev.junkfood.ceb.internal.binding.MessageMapper;
import dev.junkfood.ceb.internal.binding.codec.StoredData;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.Pointers;
import dev.junkfood.ceb.store.MessageRecord;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One registered class: its names, and how its instances and its stored data turn into each other. */
public final class MessageClass<M> {
    private static final Pattern NAME = Pattern.compile("(?!ceb\\.)[\\p{L}\\p{N}_][\\p{L}\\p{N}_.:-]{0,127}");
    private static final Pattern WORD_START =
            Pattern.compile("(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

    public final Class<? extends M> type;
    public final String name;

    /** The name, and then the former names. */
    public final List<String> names;

    public final int schemaVersion;
    public final MessageMapper<M> mapper;
    private final Map<Integer, UnaryOperator<Map<String, Object>>> upcasters;
    private final ApiErrors errors;

    @SuppressWarnings("unchecked") // The registry hands the mapper only instances of this very class.
    public MessageClass(
            Class<? extends M> type,
            List<String> names,
            int schemaVersion,
            Binder binder,
            Map<Integer, UnaryOperator<Map<String, Object>>> upcasters,
            ApiErrors errors) {
        this.type = type;
        this.name = names.get(0);
        this.names = List.copyOf(names);
        this.schemaVersion = schemaVersion;
        this.errors = errors;
        this.upcasters = Map.copyOf(upcasters);
        if (!isBuiltIn()) {
            checkNames();
        }
        checkUpcasters();
        this.mapper = (MessageMapper<M>) binder.shape(type);
    }

    /** Returns stored data as this class's schema version would have written it. */
    Map<String, Object> upcast(MessageRecord record, Map<String, Object> stored) {
        int version = record.schemaVersion();
        if (version > schemaVersion || version < 1) {
            throw errors.unknownType(
                    "The " + name + " record \"" + record.id() + "\" has schema version " + version + ", and "
                            + type.getSimpleName() + " reads up to " + schemaVersion + ". Upgrade this application.");
        }
        Map<String, Object> data = stored;
        for (; version < schemaVersion; version++) {
            // An upcaster may change what it is given, and a store may have handed out its own copy.
            data = requireNonNull(upcasters.get(version)).apply(Fields.deepCopy(data));
        }
        return data;
    }

    /** Reads a record's own data, in which an erased value becomes its replacement or its default. */
    public M read(MessageRecord record) {
        if (!PersonalValues.isDataErased(record.fields())) {
            return read(record, withErasedMarks(record));
        }
        try {
            return mapper.readErased();
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException(
                    "The data of the " + name + " record \"" + record.id() + "\" is erased. " + e.getMessage(), e);
        }
    }

    private static Map<String, Object> withErasedMarks(MessageRecord record) {
        List<String> erased = PersonalValues.hasAny(record.fields()) ? record.erasedFields() : List.of();
        return erased.isEmpty()
                ? record.data()
                : Documents.document(Pointers.with(record.fields(), erased, StoredData.ERASED), "data");
    }

    public M read(MessageRecord record, Map<String, Object> stored) {
        try {
            return mapper.read(upcast(record, stored));
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException(
                    "The " + name + " record \"" + record.id() + "\" does not fit " + type.getSimpleName() + ". "
                            + e.getMessage() + " Raise its schema version and add an upcaster.",
                    e);
        }
    }

    /** Validates a message that the application has made itself. */
    public BindingResult<M> validate(M message) {
        return new BindingResult<>(message, mapper.validate(message));
    }

    /** Returns whether a stored record says what this message says, apart from secrets, erased values and what the server sets. */
    public boolean isSame(MessageRecord stored, M message) {
        if (!names.contains(stored.type()) || stored.schemaVersion() > schemaVersion) {
            return false;
        }
        try {
            return PersonalValues.isDataErased(stored.fields())
                    || mapper.isSame(message, upcast(stored, withErasedMarks(stored)));
        } catch (IllegalStateException | IllegalArgumentException unreadable) {
            return false;
        }
    }

    /** Returns whether it is one of the bus's own classes, which every bus knows and no application sends. */
    public boolean isBuiltIn() {
        return type.getName().equals("dev.junkfood.ceb.PersonErased");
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

    public static String defaultName(Class<?> type, String suffix) {
        String simple = type.getSimpleName();
        String stem = simple.endsWith(suffix) && !simple.equals(suffix)
                ? simple.substring(0, simple.length() - suffix.length())
                : simple;
        return WORD_START.matcher(stem).replaceAll("_").toLowerCase(Locale.ROOT);
    }
}
