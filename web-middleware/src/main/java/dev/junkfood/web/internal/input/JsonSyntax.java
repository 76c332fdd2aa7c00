package dev.junkfood.web.internal.input;

import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first fault in JSON that the parser has refused, and says what was expected there. The parser's own messages
 * quote the input, which may be a secret, and name its options.
 */
final class JsonSyntax {
    private static final String VALUE =
            "a value: text in double quotes, a number, true, false, null, an object or a list";

    private final String text;
    /** The bracket that closes each open object or list, innermost last. */
    private final StringBuilder closers = new StringBuilder();

    private int at;

    private JsonSyntax(String text) {
        this.text = text;
    }

    /** Returns the rest of a sentence that starts with "The body", or null if the first value has no fault. */
    static @Nullable String explain(String text) {
        JsonSyntax syntax = new JsonSyntax(text);
        String expected = syntax.document();
        if (expected == null) {
            return null;
        }
        String problem = syntax.at < text.length() ? "is not valid JSON" : "ends before its JSON is complete";
        return problem + syntax.place() + ": expected " + expected + "." + syntax.advice();
    }

    // Each of these reads one piece and returns null, or stops at the fault and returns what was expected.

    private @Nullable String document() {
        do {
            String expected = member();
            if (expected != null) {
                return expected;
            }
        } while (!closers.isEmpty());
        return null;
    }

    private @Nullable String member() {
        skipSpace();
        if (!closers.isEmpty() && closer().equals("}")) {
            String expected = peek() == '"' ? string() : "a name in double quotes";
            if (expected != null) {
                return expected;
            }
            skipSpace();
            if (!take(":")) {
                return "a colon after the name";
            }
            skipSpace();
        }
        if (peek() == '{' || peek() == '[') {
            closers.append(text.charAt(at++) == '{' ? '}' : ']');
            skipSpace();
            return text.startsWith(closer(), at) ? separator() : null;
        }
        String expected = scalar();
        return expected != null ? expected : separator();
    }

    private @Nullable String separator() {
        while (!closers.isEmpty()) {
            skipSpace();
            if (take(",")) {
                return null;
            }
            if (!take(closer())) {
                return "a comma or " + closer();
            }
            closers.setLength(closers.length() - 1);
        }
        return null;
    }

    private @Nullable String scalar() {
        if (peek() == '"') {
            return string();
        }
        if (peek() == '-' || isDigit()) {
            return number();
        }
        return take("true") || take("false") || take("null") ? null : VALUE;
    }

    private @Nullable String string() {
        at++;
        while (!take("\"")) {
            if (peek() < ' ') {
                return peek() < 0
                        ? "a closing double quote"
                        : "a closing double quote, or an escape such as \\n or \\t";
            }
            if (!take("\\")) {
                at++;
            } else if (take("u")) {
                for (int end = at + 4; at < end; at++) {
                    if (!HexFormat.isHexDigit(peek())) {
                        return "four hex digits after \\u";
                    }
                }
            } else if ("\"\\/bfnrt".indexOf(peek()) >= 0) {
                at++;
            } else {
                return "one of \" \\ / b f n r t u after a backslash; a backslash itself is written \\\\";
            }
        }
        return null;
    }

    private @Nullable String number() {
        take("-");
        if (take("0")) {
            if (isDigit()) {
                return "a number with no leading zero; to keep the zero, send it as text";
            }
        } else if (!digits()) {
            return "a digit after the minus sign";
        }
        if (take(".") && !digits()) {
            return "a digit after the decimal point";
        }
        if (take("e+") || take("e-") || take("E+") || take("E-") || take("e") || take("E")) {
            return digits() ? null : "a digit in the exponent";
        }
        return null;
    }

    private String advice() {
        int found = peek();
        if ("'`‘’“”„".indexOf(found) >= 0) {
            return " JSON takes only straight double quotes.";
        } else if (List.of("//", "/*", "#").stream().anyMatch(mark -> text.startsWith(mark, at))) {
            return " JSON has no comments.";
        } else if ((found == '}' || found == ']')
                && text.substring(0, at).stripTrailing().endsWith(",")) {
            return " Remove the comma before the bracket.";
        } else if (found > 0x7F && (Character.isSpaceChar(found) || Character.getType(found) == Character.FORMAT)) {
            return " Remove the no-break space or invisible character there.";
        }
        return "";
    }

    private String place() {
        // The added character makes a line of its own when the fault is just after a line break.
        List<String> lines = (text.substring(0, at) + "x").lines().toList();
        return " at line " + lines.size() + ", column "
                + lines.get(lines.size() - 1).length();
    }

    private String closer() {
        return closers.substring(closers.length() - 1);
    }

    private boolean digits() {
        int start = at;
        while (isDigit()) {
            at++;
        }
        return at > start;
    }

    private boolean isDigit() {
        return peek() >= '0' && peek() <= '9';
    }

    private void skipSpace() {
        while (" \t\r\n".indexOf(peek()) >= 0) {
            at++;
        }
    }

    private boolean take(String wanted) {
        boolean found = text.startsWith(wanted, at);
        at += found ? wanted.length() : 0;
        return found;
    }

    private int peek() {
        return at < text.length() ? text.charAt(at) : -1;
    }
}
