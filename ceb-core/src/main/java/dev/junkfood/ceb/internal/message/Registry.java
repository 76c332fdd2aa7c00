package dev.junkfood.ceb.internal.message;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The classes of one kind of message, by name. A name resolves here and nowhere else: no class is ever loaded by name. */
public final class Registry<M> {
    private static final int SUGGESTIONS = 3;
    private static final int LONGEST_SHOWN = 128;

    private final String noun;
    private final ApiErrors errors;
    private final Map<String, MessageClass<M>> byName = new HashMap<>();
    private final Map<Class<?>, MessageClass<M>> byClass = new HashMap<>();

    public Registry(String noun, List<MessageClass<M>> classes, ApiErrors errors) {
        this.errors = errors;
        this.noun = noun;
        for (MessageClass<M> each : classes) {
            byClass.put(each.type, each);
            for (String name : each.names) {
                MessageClass<M> other = byName.put(name, each);
                if (other != null && !other.type.equals(each.type)) {
                    throw new IllegalArgumentException("Both " + other.type.getName() + " and " + each.type.getName()
                            + " are named \"" + name + "\". Rename one with @MessageType(name = ...).");
                }
            }
        }
    }

    public MessageClass<M> named(String name) {
        return find(name).orElseThrow(() -> unknown(name));
    }

    public Optional<MessageClass<M>> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    public MessageClass<M> of(Class<?> type) {
        MessageClass<M> found = byClass.get(type);
        if (found == null) {
            throw errors.unknownType("The " + noun + " class " + type.getName()
                    + " is not registered. Add it to the builder's register(...).");
        }
        return found;
    }

    /** Returns the application's classes, by name. */
    public List<MessageClass<M>> classes() {
        return byClass.values().stream()
                .filter(known -> !known.isBuiltIn())
                .sorted(Comparator.comparing(known -> known.name))
                .toList();
    }

    /** Returns the schema version for each of the application's names, former ones included. */
    public Map<String, Integer> schemaVersions() {
        Map<String, Integer> versions = new TreeMap<>();
        classes().forEach(known -> known.names.forEach(name -> versions.put(name, known.schemaVersion)));
        return Collections.unmodifiableMap(versions);
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    /** Returns every name under which records of this type may be stored. */
    public List<String> aliases(String name) {
        return find(name).map(known -> known.names).orElse(List.of(name));
    }

    private RuntimeException unknown(String name) {
        String shown = name.length() > LONGEST_SHOWN ? name.substring(0, LONGEST_SHOWN) + "…" : name;
        Map<String, Integer> distances = new TreeMap<>();
        classes().forEach(known -> distances.put(known.name, distance(shown.toLowerCase(Locale.ROOT), known.name)));
        int best = distances.values().stream().min(Comparator.naturalOrder()).orElse(0);
        String nearest = distances.keySet().stream()
                .filter(known -> distances.getOrDefault(known, 0) <= best + 1)
                .sorted(Comparator.comparing(known -> distances.getOrDefault(known, 0)))
                .limit(SUGGESTIONS)
                .map(known -> '"' + known + '"')
                .collect(Collectors.joining(" or "));
        return errors.unknownType("No " + noun + " is named \"" + shown + "\". "
                + (nearest.isEmpty() ? "" : "Did you mean " + nearest + "? ")
                + "Register " + noun + "s with " + (noun.equals("message") ? "MessageBus" : "Bus")
                + ".builder(...).register(...).");
    }

    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
