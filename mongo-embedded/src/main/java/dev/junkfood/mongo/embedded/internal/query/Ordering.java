package dev.junkfood.mongo.embedded.internal.query;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.FieldPath;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import java.util.ArrayList;
import java.util.List;

/** A list of fields with directions: a sort, or the keys of an index. */
public record Ordering(List<Ordering.Part> parts) {
    public static final Ordering NONE = new Ordering(List.of());

    public record Part(FieldPath path, boolean descending) {}

    public static Ordering of(Bson fields) {
        List<Part> parts = new ArrayList<>();
        for (Bson field : fields.orEmpty().fields()) {
            if (!field.isNumber() || !field.isTrue()) {
                throw CommandError.unsupported("any order for '" + field.name() + "' but 1 and -1");
            }
            parts.add(new Part(
                    new FieldPath(field.name().equals("$natural") ? "_id" : field.name()), field.number(0) < 0));
        }
        return new Ordering(parts);
    }

    /** Returns the bytes that a document sorts by. An array sorts by whichever element comes first. */
    public byte[] key(Bson document) {
        BsonWriter key = new BsonWriter(64);
        for (Part part : parts) {
            Bson single = part.path().single(document);
            if (single != null) {
                SortKeys.write(single, part.descending(), key);
                continue;
            }
            byte[] first = part.path().values(document).stream()
                    .filter(value -> value.type != Bson.ARRAY)
                    .map(value -> SortKeys.directed(SortKeys.of(value), part.descending()))
                    .min(SortKeys.ORDER)
                    .orElseGet(() -> SortKeys.directed(new byte[] {(byte) (SortKeys.NULL[0] - 1)}, part.descending()));
            key.raw(first, 0, first.length);
        }
        return key.toBytes();
    }
}
