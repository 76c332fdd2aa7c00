package dev.junkfood.ceb;

/**
 * Marks a request to do something. It is usually a record, whose components are its data and whose work is done by one
 * {@link CommandHandler}. A {@link BaseCommand} does its own work. {@code Transfer} and {@code TransferCommand} are
 * named {@code transfer} unless {@link MessageType} says otherwise. To name a subject, implement {@link OnSubjects}.
 */
public interface Command {
    /**
     * Returns the command as it was sent. Where the API gives a {@link BaseCommand}, as it does to a
     * {@link CommandExecutor}, a command that does not extend that class comes inside a wrapper, which this removes.
     * Any other command is returned as it is.
     */
    static Command unwrap(Command command) {
        return command instanceof WrappedCommand wrapper ? wrapper.command() : command;
    }
}
