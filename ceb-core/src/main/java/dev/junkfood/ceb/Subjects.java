package dev.junkfood.ceb;

import java.util.List;
import java.util.Objects;

/** Asks a command for its subjects, whichever way it names them. */
final class Subjects {
    private Subjects() {}

    /** @throws InvalidSubjectException if one is null, or the two ways disagree */
    static List<String> of(Command command) {
        String single = command instanceof BaseCommand base ? base.subject() : null;
        if (!(command instanceof OnSubjects named)) {
            return single == null ? List.of() : List.of(single);
        }
        List<String> subjects = named.subjects();
        if (subjects == null || subjects.stream().anyMatch(Objects::isNull)) {
            throw invalid(
                    command, "returns null from subjects(), or a list that holds null. Return an empty list for none.");
        } else if (single != null && !subjects.contains(single)) {
            throw invalid(
                    command,
                    "returns \"" + single
                            + "\" from subject(), which is not among its subjects(). Override only subjects().");
        }
        return subjects.stream().distinct().toList();
    }

    private static InvalidSubjectException invalid(Command command, String problem) {
        return new InvalidSubjectException("The command " + command.getClass().getName() + " " + problem);
    }
}
