package dev.junkfood.ceb.mongo;

/** Percent-encodes what MongoDB cannot take or query in a key: a dot, a leading dollar, NUL, and so the percent sign. */
final class Keys {
    /** Starts a key that {@link #escape} cannot have written. No user's key has an unpaired surrogate. */
    static final String RAW = "\uD800";

    private Keys() {}

    static String escape(String key) {
        if (isPlain(key)) {
            return key;
        }
        String escaped = key.replace("%", "%25").replace(".", "%2E").replace("\0", "%00");
        return escaped.startsWith("$") ? "%24" + escaped.substring(1) : escaped;
    }

    static String unescape(String stored) {
        if (isPlain(stored)) {
            return stored;
        }
        String key = (stored.startsWith("%24") ? "$" + stored.substring(3) : stored)
                .replace("%00", "\0")
                .replace("%2E", ".")
                .replace("%25", "%");
        return escape(key).equals(stored) ? key : RAW + stored;
    }

    private static boolean isPlain(String key) {
        for (int i = 0; i < key.length(); i++) {
            char c = key.charAt(i);
            if (c == '%' || c == '.' || c == 0 || (c == '$' && i == 0)) {
                return false;
            }
        }
        return true;
    }
}
