package dev.junkfood.ceb;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries a command that does not extend {@link BaseCommand} through the parts of the API that take one. */
final class WrappedCommand extends BaseCommand {
    private final Command command;

    private WrappedCommand(Command command) {
        this.command = command;
    }

    /** Returns the command itself if it needs no wrapper. */
    static BaseCommand of(Command command) {
        return command instanceof BaseCommand base ? base : new WrappedCommand(command);
    }

    Command command() {
        return command;
    }

    @Override
    public void perform(CommandContext context) throws Exception {
        context.perform(command);
    }

    @Override
    public @Nullable String subject() {
        List<String> subjects = Subjects.of(command);
        return subjects.isEmpty() ? null : subjects.get(0);
    }

    /** A record's own text would show its sensitive values. */
    @Override
    public String toString() {
        return command.getClass().getName();
    }
}
