package dev.junkfood.ceb.internal.send;

/** Runs the application's code for a command. */
public interface CommandPerformer {
    void perform(Object command, Attempt attempt) throws Exception;
}
