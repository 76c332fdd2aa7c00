package dev.junkfood.ceb.cli;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes passwords out of a message, which may quote a URI that was mistyped or put in the wrong place. */
final class Passwords {
    private static final Pattern IN_USER_INFO = Pattern.compile("(?s)(?:[^:]*:/+)?[^:]*(:.*@).*");
    private static final Pattern IN_OPTIONS = Pattern.compile("(?i)(password=|token(?::|%3A))[^&\\s']+");

    private final List<String> secrets;

    Passwords(List<String> given) {
        secrets = given.stream()
                .map(IN_USER_INFO::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .toList();
    }

    String hiddenIn(String message) {
        String hidden = message;
        for (String secret : secrets) {
            hidden = hidden.replace(secret, ":***@");
        }
        return IN_OPTIONS.matcher(hidden).replaceAll("$1***");
    }
}
