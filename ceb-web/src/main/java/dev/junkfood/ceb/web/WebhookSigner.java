package dev.junkfood.ceb.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs as Standard Webhooks specifies: HMAC-SHA256 of {@code id.timestamp.body}, once for each secret. */
final class WebhookSigner {
    private static final String PREFIX = "whsec_";
    private static final String ALGORITHM = "HmacSHA256";
    private static final int SHORTEST_KEY = 16;

    /** What comes along when text is pasted: white space, no-break and zero-width spaces, and a byte-order mark. */
    private static final Pattern PADDING =
            Pattern.compile("^[\\p{javaWhitespace}\\p{Z}\\uFEFF\\u200B]+|[\\p{javaWhitespace}\\p{Z}\\uFEFF\\u200B]+$");

    private final List<SecretKeySpec> keys;

    WebhookSigner(List<String> secrets) {
        keys = secrets.stream().map(WebhookSigner::key).toList();
    }

    String sign(String id, long timestamp, byte[] body) throws GeneralSecurityException {
        List<String> signatures = new ArrayList<>();
        for (SecretKeySpec key : keys) {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            mac.update((id + "." + timestamp + ".").getBytes(UTF_8));
            signatures.add("v1," + Base64.getEncoder().encodeToString(mac.doFinal(body)));
        }
        return String.join(" ", signatures);
    }

    private static SecretKeySpec key(String secret) {
        String text = PADDING.matcher(secret).replaceAll("");
        byte[] key;
        try {
            key = Base64.getDecoder().decode(text.startsWith(PREFIX) ? text.substring(PREFIX.length()) : text);
        } catch (IllegalArgumentException e) {
            // The decoder's own message shows a character of the secret.
            throw bad("is not Base64");
        }
        if (key.length < SHORTEST_KEY) {
            throw bad("has " + key.length + " bytes, and needs at least " + SHORTEST_KEY);
        }
        return new SecretKeySpec(key, ALGORITHM);
    }

    private static IllegalArgumentException bad(String fault) {
        return new IllegalArgumentException(
                "The webhook's secret " + fault + ". Make one with: echo whsec_$(openssl rand -base64 32)");
    }
}
