package dev.junkfood.mongo.embedded.internal.bson;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dotted path into a document. */
public final class FieldPath {
    public final String name;
    private final byte[][] steps;

    public FieldPath(String name) {
        this.name = name;
        String[] parts = name.split("\\.", -1);
        steps = new byte[parts.length][];
        Arrays.setAll(steps, i -> parts[i].getBytes(StandardCharsets.UTF_8));
    }

    /** Returns the one value at the path, which may be missing; or null if there is an array on the way. */
    @Nullable
    public Bson single(Bson document) {
        Bson value = document;
        for (byte[] step : steps) {
            value = value.get(step);
            if (value.type == Bson.ARRAY) {
                return null;
            }
        }
        return value;
    }

    /** Returns every value that a condition is tried on: an array counts both as itself and as each element. */
    public List<Bson> values(Bson document) {
        Bson single = single(document);
        if (single != null) {
            return List.of(single);
        }
        List<Bson> values = new ArrayList<>();
        collect(document, 0, values);
        return values.isEmpty() ? List.of(Bson.MISSING) : values;
    }

    private void collect(Bson value, int step, List<Bson> values) {
        if (step == steps.length) {
            values.add(value);
            if (value.type == Bson.ARRAY) {
                values.addAll(value.fields());
            }
            return;
        }
        Bson next = value.get(steps[step]);
        if (value.type != Bson.ARRAY || next.exists()) {
            collect(next, step + 1, values);
            return;
        }
        for (Bson element : value.fields()) {
            if (element.type == Bson.DOCUMENT) {
                collect(element, step, values);
            }
        }
    }
}
