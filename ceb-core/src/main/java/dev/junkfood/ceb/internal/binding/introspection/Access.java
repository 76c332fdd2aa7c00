package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.OptBoolean;
import dev.junkfood.ceb.binding.SafeToStore;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.ServerSet;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;

/** Who may set and see a field, by the bus's annotations and by Jackson's. */
record Access(boolean sensitive, boolean serverSet, boolean required) {
    /** @throws IllegalArgumentException if the field is marked both sensitive and safe to store */
    static Access of(Class<?> type, Members member, JsonIgnoreProperties.Value ofClass) {
        Annotations marks = member.annotations;
        if (marks.has(Sensitive.class) && marks.has(SafeToStore.class)) {
            throw UnusableClass.error(type, member.name, "is marked both @Sensitive and @SafeToStore. Keep one.");
        }
        boolean listed = ofClass.getIgnored().stream().anyMatch(member::isNamed);
        // An ignored getter beside an annotated setter is the older way to say WRITE_ONLY.
        boolean writeOnly = marks.hasAccess(JsonProperty.Access.WRITE_ONLY)
                || (marks.ignored() && member.explicitlySet)
                || (listed && ofClass.getAllowSetters() && !ofClass.getAllowGetters());
        boolean serverSet = marks.has(ServerSet.class)
                || marks.hasAccess(JsonProperty.Access.READ_ONLY)
                || (marks.ignored() && !member.explicitlySet)
                || (listed && !ofClass.getAllowSetters());
        boolean required = marks.each(JsonProperty.class)
                .anyMatch(mark -> mark.required() || mark.isRequired() == OptBoolean.TRUE);
        return new Access(
                marks.has(Sensitive.class) || (writeOnly && !marks.has(SafeToStore.class)),
                serverSet,
                required && !serverSet);
    }
}
