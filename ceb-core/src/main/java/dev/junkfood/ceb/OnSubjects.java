package dev.junkfood.ceb;

import java.util.List;

/**
 * Lets a {@link Command} name what it is about. Commands on one subject run one at a time and can read its
 * {@linkplain CommandContext#history() history}. A component that is merely called {@code subject} is only data.
 */
public interface OnSubjects {
    /**
     * Returns up to 32 subjects, such as {@code "account/" + id}, or an empty list for none. With several, the command holds
     * them all, and says which one it means with {@link CommandContext#on}. One that is named twice counts once.
     * It is called after validation.
     * A subject has up to 512 characters and is stored as it is, so build it from no sensitive field.
     */
    List<String> subjects();
}
