package dev.junkfood.mongo.embedded.internal.bson;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields that an update sets or unsets, applied by copying a document's bytes around them. */
public final class FieldEdits {
    // Every edit is compared with every field and every other edit.
    private static final int MOST = 1_000;

    public final List<Bson> sets = new ArrayList<>();
    public final List<Bson> unsets = new ArrayList<>();

    /**
     * Returns null unless each path is a field, or a field of a subdocument that exists, and no two overlap.
     *
     * @param out a buffer to work in
     */
    @Nullable
    public Bson applyTo(Bson document, BsonWriter out) {
        List<Edit> edits = new ArrayList<>(sets.size() + unsets.size());
        for (Bson field : sets) {
            edits.add(new Edit(field, true, field.nameAt));
        }
        for (Bson field : unsets) {
            edits.add(new Edit(field, false, field.nameAt));
        }
        return edits.size() <= MOST && rewrite(document, edits, out.clear().begin())
                ? Bson.document(out.end().toBytes(), 0)
                : null;
    }

    private static boolean rewrite(Bson document, List<Edit> edits, BsonWriter out) {
        for (int i = 0; i < edits.size(); i++) {
            if (!edits.get(i).isPlain() || overlapsEarlier(edits, i)) {
                return false;
            }
        }
        for (Bson field = document.first(); field.exists(); field = field.next()) {
            if (!rewriteField(field, edits, out)) {
                return false;
            }
        }
        for (Edit edit : edits) {
            if (!edit.made && edit.goesDeeper()) {
                return false;
            } else if (!edit.made) {
                edit.writeTo(out);
            }
        }
        return true;
    }

    private static boolean rewriteField(Bson field, List<Edit> edits, BsonWriter out) {
        List<Edit> within = null;
        for (int i = 0; i < edits.size(); i++) {
            Edit edit = edits.get(i);
            if (!edit.made && edit.startsWith(field.bytes, field.nameAt, field.at - 1)) {
                edit.made = true;
                if (!edit.goesDeeper()) {
                    edit.writeTo(out);
                    return true;
                }
                within = within == null ? new ArrayList<>() : within;
                within.add(new Edit(edit.field, edit.sets, edit.to + 1));
            }
        }
        if (within == null) {
            out.field(field);
            return true;
        }
        out.raw(field.bytes, field.nameAt - 1, field.at - field.nameAt + 1).begin();
        boolean plain = field.type == Bson.DOCUMENT && rewrite(field, within, out);
        out.end();
        return plain;
    }

    private static boolean overlapsEarlier(List<Edit> edits, int index) {
        Edit edit = edits.get(index);
        for (int i = 0; i < index; i++) {
            Edit other = edits.get(i);
            if (other.startsWith(edit.field.bytes, edit.from, edit.to) && !(other.goesDeeper() && edit.goesDeeper())) {
                return true;
            }
        }
        return false;
    }

    /** One step along an edit's path, which is the name of {@code field}. */
    private static final class Edit {
        final Bson field;
        final boolean sets;
        final int from;
        final int to;
        boolean made;

        Edit(Bson field, boolean sets, int from) {
            this.field = field;
            this.sets = sets;
            this.from = from;
            int end = from;
            while (field.bytes[end] != 0 && field.bytes[end] != '.') {
                end++;
            }
            this.to = end;
        }

        boolean isPlain() {
            return to > from && field.bytes[from] != '$';
        }

        boolean goesDeeper() {
            return field.bytes[to] == '.';
        }

        boolean startsWith(byte[] name, int nameFrom, int nameTo) {
            return to - from == nameTo - nameFrom && Bson.same(field.bytes, from, name, nameFrom, to - from);
        }

        void writeTo(BsonWriter out) {
            if (sets) {
                out.int8(field.type).raw(field.bytes, from, field.at + field.size() - from);
            }
        }
    }
}
