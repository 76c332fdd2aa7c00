package dev.junkfood.ceb;

/**
 * What a valid command is handed to. The default one saves it, then performs it; the delayed one queues it. A record
 * comes {@linkplain Command#unwrap wrapped}.
 */
@FunctionalInterface
public interface CommandExecutor extends MessageExecutor<BaseCommand, Outcome> {}
