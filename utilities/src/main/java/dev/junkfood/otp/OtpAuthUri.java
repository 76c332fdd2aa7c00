package dev.junkfood.otp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.codec.DecodingException;
import dev.junkfood.codec.internal.PastedText;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code otpauth://} URI that an authenticator app scans. Immutable and thread-safe. Only {@link #toUriString}
 * shows the secret; {@code toString} and errors never do.
 */
public final class OtpAuthUri {
    private static final Pattern FORM =
            Pattern.compile("otpauth://(totp|hotp)/?([^?#]*+)\\?([^#]*+).*", Pattern.CASE_INSENSITIVE);

    /** What mail and web pages add to wrap a long line. The two joiners stay, since names in some scripts need them. */
    private static final Pattern WRAPPING = Pattern.compile("\\R[ \\t]*+|[\\t\\p{Cf}&&[^\\x{200C}\\x{200D}]]");

    private static final Pattern ENCLOSED = Pattern.compile("[<\"'`\\p{Pi}„](.*)[>\"'`\\p{Pi}\\p{Pf}]");
    private static final Pattern HTML_AMPERSAND = Pattern.compile("&(?:amp;|#38;)++");

    /** What the codes count. */
    public enum Type {
        /** Steps of time. */
        TOTP,
        /** Uses. */
        HOTP
    }

    private final Type type;
    private final String issuer;
    private final String account;
    private final Codes codes;
    private final long stepSeconds;
    private final long counter;

    private OtpAuthUri(Type type, OneTime oneTime, String issuer, String account) {
        this.type = type;
        this.issuer = issuer;
        this.account = account;
        this.codes = oneTime.codes;
        this.stepSeconds = oneTime.stepSeconds;
        this.counter = oneTime.counter();
    }

    /**
     * Describes a time-based generator. The issuer may be empty.
     *
     * @throws IllegalArgumentException if the account is blank, or it or the issuer holds a colon
     */
    public static OtpAuthUri totp(OneTime oneTime, String issuer, String account) {
        return of(Type.TOTP, oneTime, issuer, account);
    }

    /**
     * As {@link #totp}, for a counter-based generator at its present counter.
     *
     * @throws IllegalArgumentException if the account is blank, or it or the issuer holds a colon
     */
    public static OtpAuthUri hotp(OneTime oneTime, String issuer, String account) {
        return of(Type.HOTP, oneTime, issuer, account);
    }

    /**
     * Reads a URI. Unknown parameters are ignored, and the {@code issuer} parameter wins over the label's. Line
     * breaks, characters of no width, and quotes or angle brackets around a pasted URI are ignored.
     *
     * @throws IllegalArgumentException if it is malformed; the message names the part
     */
    public static OtpAuthUri parse(String uri) {
        Matcher form = FORM.matcher(clean(uri));
        if (!form.matches()) {
            throw invalid("it does not have the form otpauth://totp/label?secret=... (or hotp)");
        }
        Type type = Type.valueOf(form.group(1).toUpperCase(Locale.ROOT));
        Map<String, String> query = query(form.group(3));
        Label label = label(form.group(2), query.getOrDefault("issuer", ""));
        if (type == Type.HOTP && !query.containsKey("counter")) {
            throw invalid("a hotp URI needs a counter");
        }
        OneTime oneTime = secret(query)
                .algorithm(algorithm(query.getOrDefault("algorithm", "SHA1")))
                .digits((int) number(query, "digits", 6, 6, 10))
                .step(Duration.ofSeconds(number(query, "period", 30, 1, Long.MAX_VALUE)))
                .counter(number(query, "counter", 0, 0, Long.MAX_VALUE))
                .build();
        return new OtpAuthUri(type, oneTime, label.issuer(), label.account());
    }

    /** Returns whether the codes go by time or by counter. */
    public Type type() {
        return type;
    }

    /** Returns the service's name; it is empty if there is none. */
    public String issuer() {
        return issuer;
    }

    /** Returns the user's name at the service. */
    public String account() {
        return account;
    }

    /** Returns a new builder with this URI's key, algorithm, digits, step and counter. */
    public OneTime.Builder toBuilder() {
        return OneTime.builder(codes.key)
                .algorithm(codes.algorithm)
                .digits(codes.digits)
                .step(Duration.ofSeconds(stepSeconds))
                .counter(counter);
    }

    /** Returns the URI, secret included, for a QR code. A space is {@code %20}, never {@code +}. */
    public String toUriString() {
        // A parsed issuer or account may hold a colon; the label must still split at the right one.
        String prefix = issuer.contains(":") ? "" : escape(issuer);
        return "otpauth://" + type.name().toLowerCase(Locale.ROOT) + "/"
                + (prefix.isEmpty() && !account.contains(":") ? "" : prefix + ":") + escape(account)
                + "?secret=" + toBuilder().build().base32Secret()
                + (issuer.isEmpty() ? "" : "&issuer=" + escape(issuer))
                + "&algorithm=" + codes.algorithm + "&digits=" + codes.digits
                + (type == Type.TOTP ? "&period=" + stepSeconds : "&counter=" + counter);
    }

    /** Names the type, issuer and account, without the secret. */
    @Override
    public String toString() {
        return "OtpAuthUri[" + type + ", " + issuer + ", " + account + "]";
    }

    private static OtpAuthUri of(Type type, OneTime oneTime, String issuer, String account) {
        if (account.isBlank() || (issuer + account).contains(":")) {
            throw new IllegalArgumentException(
                    "The account is blank, or it or the issuer holds a colon, which apps take as the end of the issuer."
                            + " Give an account, and remove any colon.");
        }
        return new OtpAuthUri(type, oneTime, issuer.strip(), account.strip());
    }

    private static String clean(String pasted) {
        String text = PastedText.strip(WRAPPING.matcher(pasted).replaceAll(""));
        text = HTML_AMPERSAND.matcher(text).replaceAll("&");
        Matcher enclosed = ENCLOSED.matcher(text);
        return enclosed.matches() ? PastedText.strip(enclosed.group(1)) : text;
    }

    private record Label(String issuer, String account) {}

    /** Either half may hold a colon. The issuer parameter says where to split; failing that, an unescaped colon does. */
    private static Label label(String escaped, String issuerParameter) {
        String label = unescape(escaped, "the label").strip();
        // Some producers write a space as "+". It is a real plus only if the label has it too.
        String withPlus = unescape(issuerParameter, "issuer");
        String issuer = unescape(issuerParameter.replace('+', ' '), "issuer");
        for (String known : List.of(withPlus, issuer)) {
            String rest =
                    label.startsWith(known) ? label.substring(known.length()).strip() : "";
            if (rest.startsWith(":")) {
                return new Label(known, rest.substring(1).strip());
            }
        }
        String[] halves = escaped.split(escaped.contains(":") ? ":" : "%3[Aa]", 2);
        return new Label(
                issuer.isEmpty() && halves.length == 2
                        ? unescape(halves[0], "the label").strip()
                        : issuer,
                unescape(halves[halves.length - 1], "the label").strip());
    }

    private static Map<String, String> query(String text) {
        Map<String, String> query = new HashMap<>();
        for (String pair : text.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = PastedText.strip(parts[0]).toLowerCase(Locale.ROOT);
            if (parts.length == 2
                    && name.matches("secret|issuer|algorithm|digits|period|counter")
                    && query.put(name, PastedText.strip(parts[1])) != null) {
                throw invalid(name + " is given twice");
            }
        }
        return query;
    }

    private static OneTime.Builder secret(Map<String, String> query) {
        String secret = unescape(query.getOrDefault("secret", "").replace('+', ' '), "secret");
        if (PastedText.strip(secret).isEmpty()) {
            throw invalid("it has no secret");
        }
        try {
            return OneTime.builderFromBase32(secret);
        } catch (DecodingException e) {
            throw invalid("the secret is not Base32 at its offset " + e.offset());
        }
    }

    private static Algorithm algorithm(String name) {
        return Arrays.stream(Algorithm.values())
                .filter(algorithm -> algorithm.name().equalsIgnoreCase(name.replace("-", "")))
                .findAny()
                .orElseThrow(() -> invalid("algorithm is not SHA1, SHA256 or SHA512"));
    }

    private static long number(Map<String, String> query, String name, long fallback, long min, long max) {
        String text = query.get(name);
        try {
            return text == null ? fallback : Codes.within(name, Long.parseLong(text), min, max);
        } catch (IllegalArgumentException e) {
            throw invalid(name + " is not a whole number from " + min + " to " + max);
        }
    }

    private static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private static String unescape(String text, String part) {
        try {
            // Through Latin-1, so that bytes which are not UTF-8 are reported instead of replaced.
            String bytes =
                    URLDecoder.decode(new String(text.replace("+", "%2B").getBytes(UTF_8), ISO_8859_1), ISO_8859_1);
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1)))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw invalid(part + " is not percent-encoded UTF-8");
        }
    }

    // No cause is kept: the JDK's messages quote their input, which may be the secret.
    private static IllegalArgumentException invalid(String problem) {
        return new IllegalArgumentException("Cannot read the otpauth URI: " + problem + ".");
    }
}
