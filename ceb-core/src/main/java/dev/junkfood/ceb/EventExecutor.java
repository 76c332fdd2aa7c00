package dev.junkfood.ceb;

/**
 * What a valid event is handed to; it returns the event. The default one saves it, with its command's outcome if it has
 * a command, and then lets subscribers know. A record comes {@linkplain Event#unwrap wrapped}.
 */
@FunctionalInterface
public interface EventExecutor extends MessageExecutor<BaseEvent, BaseEvent> {}
