package dev.junkfood.ceb.store;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Why something was refused or failed.
 *
 * @param code a refusal's code, or the simple name of an exception's class
 * @param message the text for people, with sensitive values taken out
 */
public record Reason(String code, String message) {
    /** Returns it as a document. */
    public Map<String, Object> fields() {
        return Collections.unmodifiableMap(new TreeMap<>(Map.of("code", code, "message", message)));
    }
}
