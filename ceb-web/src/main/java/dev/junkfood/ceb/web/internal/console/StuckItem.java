package dev.junkfood.ceb.web.internal.console;

import java.util.List;

/**
 * Something that waits, with what an operator may do about it.
 *
 * @param page where its form posts
 */
record StuckItem(
        Link target,
        String about,
        String error,
        String page,
        List<Action.Button> buttons,
        String id,
        String subscription,
        boolean hasButtons) {
    StuckItem(
            Link target,
            String about,
            String error,
            String page,
            List<Action.Button> buttons,
            String id,
            String subscription) {
        this(target, about, error, page, buttons, id, subscription, !buttons.isEmpty());
    }
}
