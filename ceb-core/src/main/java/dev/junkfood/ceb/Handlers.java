package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects the handlers that a builder is given, and finds the one handler of each command. Not thread-safe. */
final class Handlers {
    private final Map<Class<?>, List<Entry<?>>> own = new HashMap<>();
    private final Map<Class<?>, List<Entry<?>>> copied = new HashMap<>();

    <C extends Command> void add(Class<C> type, CommandHandler<? super C> handler) {
        Entry<C> entry = new Entry<>(type, requireNonNull(handler, "handler"));
        SealedTypes.expand(type)
                .forEach(each ->
                        own.computeIfAbsent(each, key -> new ArrayList<>(1)).add(entry));
    }

    /** Takes another builder's handlers, for the commands that end up with none of their own. */
    void copyFrom(Handlers other) {
        for (Map<Class<?>, List<Entry<?>>> source : List.of(other.own, other.copied)) {
            source.forEach((type, entries) -> copied.putIfAbsent(type, List.copyOf(entries)));
        }
    }

    /** @throws IllegalArgumentException if a command has no handler, or more than one */
    Map<Class<?>, CommandHandler<Command>> byClass(Collection<Class<? extends Command>> commands) {
        return commands.stream().collect(Collectors.toUnmodifiableMap(type -> type, this::handlerOf));
    }

    private CommandHandler<Command> handlerOf(Class<?> type) {
        List<Entry<?>> entries = own.getOrDefault(type, copied.getOrDefault(type, List.of()));
        if (BaseCommand.class.isAssignableFrom(type)) {
            if (!entries.isEmpty()) {
                throw new IllegalArgumentException("The command " + type.getName()
                        + " has its own perform method, and also a handler: " + entries.get(0)
                        + ". Remove the handler, or implement Command instead of extending BaseCommand.");
            }
            return (command, context) -> ((BaseCommand) command).perform(context);
        } else if (entries.isEmpty()) {
            throw new IllegalArgumentException(
                    "The command " + type.getName() + " has no handler. Add one with Bus.builder(...).handle("
                            + type.getSimpleName() + ".class, ...).");
        } else if (entries.size() > 1) {
            throw new IllegalArgumentException("The command " + type.getName() + " has " + entries.size()
                    + " handlers: " + entries.stream().map(Entry::toString).collect(Collectors.joining(" and "))
                    + ". Keep one, and let the others subscribe to its events.");
        }
        return entries.get(0);
    }

    private record Entry<C extends Command>(Class<C> type, CommandHandler<? super C> handler)
            implements CommandHandler<Command> {
        @Override
        public void perform(Command command, CommandContext context) throws Exception {
            handler.perform(type.cast(command), context);
        }

        @Override
        public String toString() {
            Class<?> code = handler.getClass();
            return (code.isHidden() ? "a lambda in " + code.getNestHost().getName() : code.getName()) + " for "
                    + type.getSimpleName();
        }
    }
}
