package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.subscription.Delivery;
import dev.junkfood.ceb.store.EventRecord;
import java.util.Set;

/** Hands the events of one type to a handler, and skips those of other registered classes without reading their data. */
final class TypedDelivery<E extends Event> implements Delivery {
    private final Messages messages;
    private final Class<E> type;
    private final TypedEventHandler<? super E> handler;

    /** {@code names} are the subscription's filter. One that could never reach the handler is refused. */
    TypedDelivery(Messages messages, Class<E> type, Set<String> names, TypedEventHandler<? super E> handler) {
        this.messages = messages;
        this.type = requireNonNull(type, "type");
        this.handler = requireNonNull(handler, "handler");
        if (type != PersonErased.class
                && messages.events().classes().stream().noneMatch(known -> type.isAssignableFrom(known.type))) {
            throw new UnknownTypeException("No registered event is of the type " + type.getName()
                    + ". Add its classes to the builder's register(...).");
        }
        for (String name : names) {
            if (!type.isAssignableFrom(messages.events().named(name).type)) {
                throw new IllegalArgumentException(
                        "The event \"" + name + "\" is not of the type " + type.getName()
                                + ", so the handler cannot take it. Leave it out of withTypes(...), or subscribe to a wider type.");
            }
        }
    }

    @Override
    public void accept(EventRecord event) throws Exception {
        if (!skips(event)) {
            handler.handle(type.cast(Event.unwrap((Event) messages.read(event))), event);
        }
    }

    @Override
    public boolean skips(EventRecord event) {
        return messages.isOfOtherType(event, type);
    }
}
