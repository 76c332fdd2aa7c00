package dev.junkfood.web.internal.error;

import dev.junkfood.web.internal.servlet.SavedHeaders;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gives an error its caching headers, so that it is never more cacheable than the page that it replaces. */
public final class CachePolicy {
    private static final List<String> DIRECTIVE_HEADERS =
            List.of("Cache-Control", "CDN-Cache-Control", "Surrogate-Control", "Pragma");
    private static final List<String> HEADERS =
            Stream.concat(DIRECTIVE_HEADERS.stream(), Stream.of("Expires")).toList();

    private static final Pattern RESTRICTION = Pattern.compile(
            "no-store|no-cache|private|no-transform|must-revalidate|proxy-revalidate|(?:max-age|s-maxage)=0");
    private static final Pattern LIFETIME = Pattern.compile("(?:max-age|s-maxage)=.*");
    private static final Pattern FIELD_NAMES = Pattern.compile("(?<=private|no-cache)\\s*=\\s*(?:\"[^\"]*\"|[^,]*)");

    /** A cache may keep these for as long as it likes unless it is told otherwise (RFC 9110, 15.1; RFC 7725). */
    private static final Set<Integer> CACHEABLE_BY_DEFAULT = Set.of(404, 405, 410, 414, 451, 501);

    private CachePolicy() {}

    /** Changes the page's headers into the error's. {@code outer} has those that were set before the app ran. */
    public static void apply(SavedHeaders headers, SavedHeaders outer, int status) {
        if (HEADERS.stream().allMatch(name -> headers.get(name).equals(outer.get(name)))) {
            return;
        }
        boolean expires =
                !headers.get("Expires").isEmpty() || !outer.get("Expires").isEmpty();
        headers.remove("Expires");
        for (String name : DIRECTIVE_HEADERS) {
            Set<String> kept = new LinkedHashSet<>();
            boolean hadLifetime = expires && name.equals("Cache-Control");
            for (String directive : directives(outer.get(name), headers.get(name))) {
                if (RESTRICTION.matcher(directive).matches()) {
                    kept.add(directive);
                } else {
                    hadLifetime |= LIFETIME.matcher(directive).matches();
                }
            }
            if (hadLifetime && CACHEABLE_BY_DEFAULT.contains(status) && !kept.contains("no-store")) {
                kept.add("no-cache");
            }
            headers.remove(name);
            if (!kept.isEmpty()) {
                headers.add(name, String.join(", ", kept));
            }
        }
    }

    private static List<String> directives(List<String> outer, List<String> own) {
        return Stream.concat(outer.stream(), own.stream())
                .map(value ->
                        FIELD_NAMES.matcher(value.toLowerCase(Locale.ROOT)).replaceAll(""))
                .flatMap(value -> Stream.of(value.split(",", -1)))
                .map(String::strip)
                .toList();
    }
}
