package dev.junkfood.ceb.internal.document;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page's number and hash, which together vouch for the whole log up to that page. */
public record Head(long page, String hash) {
    public static final Head EMPTY = new Head(0, "0".repeat(64));
    private static final Pattern FORM = Pattern.compile("(\\d{1,18})[:-]([0-9a-f]{64})");

    public static Head parse(String text) {
        Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new IllegalArgumentException("The head is not a page number, a colon and 64 hex digits."
                    + " Give it exactly as an earlier verification printed it.");
        }
        return new Head(Long.parseLong(parts.group(1)), parts.group(2));
    }

    @Override
    public String toString() {
        return page + ":" + hash;
    }
}
