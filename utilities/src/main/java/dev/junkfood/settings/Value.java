package dev.junkfood.settings;

import java.util.List;
import java.util.Map;

/** What a file or an override holds for one key. Scalars stay text until a getter asks for a type. */
sealed interface Value {
    /** Where it was written, ready to start an error message. */
    String place();

    record Text(String place, String text) implements Value {}

    /** A null, or a key with nothing after it ({@code blank}). */
    record Nothing(String place, boolean blank) implements Value {}

    record Items(String place, List<Value> items) implements Value {}

    record Section(String place, Map<String, Value> entries) implements Value {}
}
