package dev.junkfood.ceb.internal.binding.input;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How fields are spelled in data, and matched however a caller spells them. */
public final class Names {
    private Names() {}

    /** {@code giftWrap} is {@code gift_wrap}, and {@code imageURLPath} is {@code image_url_path}. */
    public static String snake(String name) {
        StringBuilder snake = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char letter = name.charAt(i);
            if (i > 0 && Character.isUpperCase(letter) && name.charAt(i - 1) != '_') {
                boolean wordFollows = i + 1 < name.length() && Character.isLowerCase(name.charAt(i + 1));
                if (!Character.isUpperCase(name.charAt(i - 1)) || wordFollows) {
                    snake.append('_');
                }
            }
            snake.append(Character.toLowerCase(letter));
        }
        return snake.toString();
    }

    /** Returns what all spellings of a name have in common. */
    public static String key(String spelling) {
        StringBuilder key = new StringBuilder(spelling.length());
        for (int i = 0; i < spelling.length(); i++) {
            char letter = spelling.charAt(i);
            if (letter != '_' && letter != '-' && !Text.isSpace(letter)) {
                key.append(Character.toLowerCase(letter));
            }
        }
        return key.toString();
    }

    /** Whether a top-level name is one of a record's own. Plain {@code id} and {@code type} are free for users. */
    public static boolean isReserved(String spelling, String key) {
        return switch (key) {
            case "id", "type" -> Text.trim(spelling).startsWith("_");
            case "createdat", "origin", "commandid" -> true;
            default -> false;
        };
    }

    public static String join(String outer, String inner) {
        return outer.isEmpty() || inner.isEmpty() || inner.startsWith("[") ? outer + inner : outer + "." + inner;
    }

    /** Replaces unpaired surrogates, so that a violation can itself be sent as UTF-8. */
    public static String printable(String path) {
        return new String(path.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
    }

    /** Returns the name that a spelling is most likely a slip for. */
    public static @Nullable String nearest(String spelling, List<String> names) {
        String key = key(spelling);
        String nearest = null;
        int least = key.length() <= 4 ? 2 : 3;
        for (String name : names) {
            String other = key(name);
            int distance = Math.abs(other.length() - key.length()) < least ? distance(key, other) : least;
            if (distance < least) {
                least = distance;
                nearest = name;
            }
        }
        return nearest;
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
