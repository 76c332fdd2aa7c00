package dev.junkfood.mongo.embedded.internal.query;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Picks the fields of a document that a reader asked for. */
public final class Projection {
    private Projection() {}

    public static UnaryOperator<Bson> of(Bson projection) {
        List<Bson> fields = projection.orEmpty().fields();
        if (fields.isEmpty()) {
            return document -> document;
        }
        if (fields.stream()
                .anyMatch(field -> field.name().contains(".") || !(field.isNumber() || field.type == Bson.BOOLEAN))) {
            return document -> FallbackOperators.project(document, projection);
        }
        boolean including = fields.stream()
                .anyMatch(field ->
                        field.isTrue() && (fields.size() == 1 || !field.name().equals("_id")));
        if (including
                && fields.stream()
                        .anyMatch(field -> !field.isTrue() && !field.name().equals("_id"))) {
            throw CommandError.numbered(
                    fields.stream()
                                    .filter(field -> !field.name().equals("_id"))
                                    .findFirst()
                                    .orElseThrow()
                                    .isTrue()
                            ? 31254
                            : 31253,
                    "A projection cannot both include and exclude fields");
        }
        List<Bson> rules = new ArrayList<>(fields);
        rules.addAll(BsonWriter.document().put("_id", true).finish().fields());
        return document -> {
            BsonWriter out = BsonWriter.document();
            for (Bson field = document.first(); field.exists(); field = field.next()) {
                if (keeps(rules, field, !including)) {
                    out.field(field);
                }
            }
            return out.finish();
        };
    }

    private static boolean keeps(List<Bson> rules, Bson field, boolean otherwise) {
        for (Bson rule : rules) {
            if (rule.hasNameOf(field)) {
                return rule.isTrue();
            }
        }
        return otherwise;
    }
}
