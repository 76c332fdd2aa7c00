package dev.junkfood.ceb;

import org.jspecify.annotations.Nullable;

/**
 * A request to do something, and the code that does it. Its fields are its data: public fields, bean properties, or
 * final fields that a constructor sets. {@code WidgetCreateCommand} is named {@code widget_create} unless
 * {@link MessageType} says otherwise. To keep the data and the code apart, write a record that implements
 * {@link Command}, and a {@link CommandHandler}.
 */
public abstract class BaseCommand implements Command {
    /** For subclasses. */
    protected BaseCommand() {}

    /**
     * Does the work, after the command has been validated and saved. A queued command may be performed again after a
     * failure or a crash, though its events are committed once.
     *
     * @throws Refusal to answer "no", which is recorded and returned
     * @throws Exception to fail, which is recorded, drops the events and reaches the sender
     */
    public abstract void perform(CommandContext context) throws Exception;

    /**
     * Names what this command is about, such as {@code "widget/" + name}, in up to 512 characters. Commands on one
     * subject run one at a time and can read its {@linkplain CommandContext#history() history}. It is stored as it is,
     * so build it from no sensitive field.
     *
     * @return the subject; by default null, for none
     */
    public @Nullable String subject() {
        return null;
    }
}
