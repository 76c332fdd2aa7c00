package dev.junkfood.ceb;

/** What a valid command is handed to. The default one saves it, then performs it; the delayed one queues it. */
@FunctionalInterface
public interface CommandExecutor extends MessageExecutor<BaseCommand, Outcome> {}
