package dev.junkfood.ceb;

/**
 * Does the work of one type of command. Give it its collaborators through its constructor, and add it with
 * {@link BusBuilder#handle}. One instance serves every command of the type, on many threads at once.
 *
 * @param <C> the type of command
 */
@FunctionalInterface
public interface CommandHandler<C extends Command> {
    /**
     * Does the work, after the command has been validated and saved. A queued command may be performed again after a
     * failure or a crash, though its events are committed once.
     *
     * @throws Refusal to answer "no", which is recorded and returned
     * @throws Exception to fail, which is recorded, drops the events and reaches the sender
     */
    void perform(C command, CommandContext context) throws Exception;
}
