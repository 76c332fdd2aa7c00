package dev.junkfood.ceb.audit;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Times;
import dev.junkfood.ceb.internal.message.Metadata;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What to erase from the log. A person's values and old values go one by one, and the rest of each record stays proved. The
 * other choices remove the whole {@code data} of a record, and are for values that were never marked {@code @Personal}.
 * Immutable.
 */
public final class Erasure {
    private final Map<String, String> terms;

    private Erasure(Map<String, String> terms) {
        this.terms = Collections.unmodifiableMap(new TreeMap<>(terms));
    }

    /**
     * Chooses every {@code @Personal} value that belongs to this person.
     *
     * @throws IllegalArgumentException unless the id has 1 to 256 characters
     */
    public static Erasure ofPerson(String person) {
        return new Erasure(Map.of("person", Metadata.checked("person's id", person, 256)));
    }

    /**
     * Chooses every {@code @Personal} value of the records that were created before this time.
     *
     * @throws IllegalArgumentException if no record can be near that time
     */
    public static Erasure ofValuesBefore(Instant time) {
        return new Erasure(Map.of("before", checked(time)));
    }

    /**
     * Chooses the whole data of the command or the event with this id. A command's events are records of their own.
     *
     * @throws IllegalArgumentException unless the id has 1 to 1,024 characters
     */
    public static Erasure ofRecord(String id) {
        return new Erasure(Map.of("record", Metadata.checked("record's id", id, 1024)));
    }

    /**
     * Chooses the whole data of every command and event on this subject.
     *
     * @throws IllegalArgumentException unless the subject has 1 to 1,024 characters
     */
    public static Erasure ofSubject(String subject) {
        return new Erasure(Map.of("subject", Metadata.checked("subject", subject, 1024)));
    }

    /**
     * Chooses the whole data of the records that are stored under this type's name and were created before this time.
     *
     * @throws IllegalArgumentException unless the name has 1 to 256 characters, or if no record can be near that time
     */
    public static Erasure ofDataBefore(Instant time, String type) {
        return new Erasure(Map.of("before", checked(time), "type", Metadata.checked("type", type, 256)));
    }

    /**
     * Makes one from its {@link #terms()}, such as a form's fields.
     *
     * @throws IllegalArgumentException if they are not the terms of any erasure
     */
    public static Erasure of(Map<String, String> terms) {
        Function<String, String> term = name -> requireNonNull(terms.get(name), name);
        return switch (String.join(" and ", new TreeSet<>(terms.keySet()))) {
            case "person" -> ofPerson(term.apply("person"));
            case "record" -> ofRecord(term.apply("record"));
            case "subject" -> ofSubject(term.apply("subject"));
            case "before" -> ofValuesBefore(parsed(term.apply("before")));
            case "before and type" -> ofDataBefore(parsed(term.apply("before")), term.apply("type"));
            default ->
                throw new IllegalArgumentException("The erasure names "
                        + (terms.isEmpty() ? "nothing" : String.join(" and ", new TreeSet<>(terms.keySet())))
                        + ". Give one of person, record, subject and before, or give before with type.");
        };
    }

    /**
     * Returns the choice as it is recorded: one of {@code person}, {@code record}, {@code subject} and {@code before}, or
     * {@code before} with {@code type}. A time is in ISO 8601.
     */
    public Map<String, String> terms() {
        return terms;
    }

    /** Returns whether it removes the whole data of its records, and not only their personal values. */
    public boolean removesWholeData() {
        return !terms.containsKey("person") && !terms.keySet().equals(Set.of("before"));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Erasure erasure && terms.equals(erasure.terms);
    }

    @Override
    public int hashCode() {
        return terms.hashCode();
    }

    /** Returns it in words, such as {@code the personal values of "c42"}. */
    @Override
    public String toString() {
        if (terms.containsKey("person")) {
            return "the personal values of \"" + terms.get("person") + "\"";
        } else if (terms.containsKey("record")) {
            return "all data of the record \"" + terms.get("record") + "\"";
        } else if (terms.containsKey("subject")) {
            return "all data on the subject \"" + terms.get("subject") + "\"";
        }
        return (terms.containsKey("type")
                        ? "all data of the type \"" + terms.get("type") + "\""
                        : "all personal values")
                + " from before " + terms.get("before");
    }

    private static String checked(Instant time) {
        if (Math.abs(time.getEpochSecond()) > Long.MAX_VALUE / 2000) {
            throw new IllegalArgumentException(
                    "before is " + time + ", which no record can be near. Give a time in the past.");
        }
        return Times.roundedUp(time).toString();
    }

    private static Instant parsed(String time) {
        try {
            return time.length() == "2026-01-31".length()
                    ? LocalDate.parse(time).atStartOfDay(ZoneOffset.UTC).toInstant()
                    : OffsetDateTime.parse(time).toInstant();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "before is \"" + time + "\", which is not a time. Write it as 2026-01-31 or 2026-01-31T09:00:00Z.",
                    e);
        }
    }
}
