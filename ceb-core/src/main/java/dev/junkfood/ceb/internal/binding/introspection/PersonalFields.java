package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.BooleanCodec;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.MapCodec;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.OptionalCodec;
import dev.junkfood.ceb.internal.binding.codec.Property;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a message class's {@code @Personal} fields: that each value has an owner, and that an erasure can reach it. */
public final class PersonalFields {
    private final ObjectCodec message;
    private final Set<String> idFields;
    private final Set<Visit> visited = new HashSet<>();

    /**
     * One way in which a codec is reached.
     *
     * @param ids the field that each name in an {@code of} means here
     * @param cover the enclosing field that is stored or erased as one value, if any
     * @param coverId the field that holds the id of that field's person, if it is personal
     */
    private record Visit(
            Codec codec,
            Map<String, Property> ids,
            @Nullable Property cover,
            @Nullable Property coverId) {}

    private PersonalFields(ObjectCodec message, Set<String> idFields) {
        this.message = message;
        this.idFields = idFields;
    }

    /** Returns whether a value of this codec can hold a personal field, at any depth. */
    public static boolean canOccurIn(Codec codec) {
        return !idFieldsIn(codec).isEmpty();
    }

    /**
     * Checks every personal field that a message can hold.
     *
     * @throws IllegalArgumentException if one is wrongly marked; it names the field and the remedy
     */
    public static void check(ObjectCodec message) {
        Set<String> idFields = idFieldsIn(message);
        if (!idFields.isEmpty()) {
            new PersonalFields(message, idFields).visit(new Visit(message, Map.of(), null, null));
        }
    }

    private static Set<String> idFieldsIn(Codec start) {
        return start.reachable(Codec::parts).stream()
                .flatMap(codec -> codec instanceof ObjectCodec object ? object.properties().stream() : Stream.empty())
                .flatMap(property -> Stream.ofNullable(property.owner()))
                .map(Property.Owner::idField)
                .collect(Collectors.toSet());
    }

    private void visit(Visit visit) {
        if (!visited.add(visit)) {
            return;
        }
        if (!(visit.codec() instanceof ObjectCodec object)) {
            visit.codec().parts().forEach(part -> visit(new Visit(part, visit.ids(), visit.cover(), visit.coverId())));
            return;
        }
        Map<String, Property> ids = new HashMap<>(visit.ids());
        idFields.forEach(name -> Optional.ofNullable(object.property(name)).ifPresent(id -> ids.put(name, id)));
        for (Property property : object.properties()) {
            Property.Owner owner = property.owner();
            Property id = owner == null
                    ? null
                    : checkedId(object, property, owner.idField(), ids.get(owner.idField()), visit);
            boolean covers = visit.cover() == null && (id != null || property.sensitive());
            visit(new Visit(property.codec(), ids, covers ? property : visit.cover(), covers ? id : visit.coverId()));
        }
    }

    private Property checkedId(ObjectCodec object, Property personal, String name, @Nullable Property id, Visit visit) {
        String fault;
        Property cover = visit.cover();
        if (id == null) {
            String nearest = Names.nearest(
                    name, object.properties().stream().map(Property::javaName).toList());
            fault = "no stored field of its class has that name"
                    + (object.equals(message)
                            ? ""
                            : ", nor one of an object that encloses it in "
                                    + message.type().getName())
                    + ". " + (nearest == null ? "" : "Did you mean \"" + nearest + "\"? ")
                    + "Name the field that holds the person's id.";
        } else if (id.owner() != null || id.sensitive()) {
            fault = "that field is itself " + (id.sensitive() ? "sensitive" : "personal")
                    + ". A person's id stays in the log, so name a field that holds an opaque reference.";
        } else if (!isId(id.codec())) {
            fault = "that field has the type " + id.type().getSimpleName()
                    + ", which cannot be an id. Name a field that is stored as one text or number.";
        } else if (cover != null && visit.coverId() == null) {
            fault = "it is inside the sensitive field \"" + cover.javaName() + "\" of "
                    + message.type().getName()
                    + ", where an erasure cannot find it. Mark that field @Personal too, with the same id.";
        } else if (cover != null && !id.equals(visit.coverId())) {
            fault = "it is inside the field \"" + cover.javaName() + "\" of "
                    + message.type().getName()
                    + ", which is erased as one value under another id. Keep one of the two marks.";
        } else {
            return id;
        }
        throw UnusableClass.error(
                object.type(), personal.javaName(), "has @Personal(of = \"" + name + "\"), but " + fault);
    }

    private static boolean isId(Codec codec) {
        return codec instanceof OptionalCodec optional
                ? isId(optional.element())
                : MapCodec.isScalar(codec) && !(codec instanceof BooleanCodec);
    }
}
