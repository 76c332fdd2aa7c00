package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.binding.Binder;
import dev.junkfood.ceb.internal.message.ApiErrors;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Describes the registered classes, with what their {@link MessageType} says. */
final class Registries {
    private Registries() {}

    /** Returns the classes of one kind, such as "command", whose default names lose the suffix. */
    static <M> Registry<M> of(
            String noun,
            String suffix,
            Set<? extends Class<? extends M>> types,
            Binder binder,
            Map<Class<?>, Map<Integer, UnaryOperator<Map<String, Object>>>> upcasters) {
        ApiErrors errors = new BusExceptions();
        List<MessageClass<M>> classes = new ArrayList<>();
        for (Class<? extends M> type : types) {
            MessageType declared = type.getDeclaredAnnotation(MessageType.class);
            List<String> names = new ArrayList<>(declared == null ? List.of() : List.of(declared.formerNames()));
            names.add(
                    0,
                    declared == null || declared.name().isEmpty()
                            ? MessageClass.defaultName(type, suffix)
                            : declared.name());
            int version = declared == null ? 1 : declared.schemaVersion();
            if (type == PersonErased.class) {
                names = List.of(PersonErased.TYPE);
            }
            classes.add(
                    new MessageClass<>(type, names, version, binder, upcasters.getOrDefault(type, Map.of()), errors));
        }
        return new Registry<>(noun, classes, errors);
    }
}
