package dev.junkfood.ceb.spring.internal.settings;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.audit.SigningKeys;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads keys in the form that the command line takes, so that one variable serves both. No message shows a key. */
final class KeySettings {
    private static final String SIGNING = "ceb.signing-keys";
    private static final String ENCRYPTION = "ceb.encryption-key";
    private static final String FORMER = "ceb.former-encryption-keys";
    private static final Pattern KEY = Pattern.compile("(hex|base64):(.+)");
    private static final Pattern NAMED_KEY = Pattern.compile("([\\w.-]{1,64})=(.+)");
    private static final Pattern PADDING = Pattern.compile("[\\s\\p{Z}\\uFEFF\\u200B]");

    private KeySettings() {}

    static void setSigningKeys(BusProperties properties, BusBuilder builder) {
        List<String> entries = properties.signingKeys();
        if (entries == null) {
            if (properties.signingKeyId() != null || properties.adoptedAt() != null) {
                throw new SetupException(
                        "ceb.signing-key-id or ceb.adopted-at is set, and there are no signing keys.",
                        "Set " + SIGNING + ".");
            }
            return;
        }
        Map<String, byte[]> keys = named(entries);
        String current = currentId(properties.signingKeyId(), keys.keySet());
        SigningKeys signing = SetupException.naming(SIGNING, () -> {
            SigningKeys all = SigningKeys.of(current, requireNonNull(keys.remove(current)));
            for (Map.Entry<String, byte[]> former : keys.entrySet()) {
                all = all.alsoAccepting(former.getKey(), former.getValue());
            }
            return all;
        });
        builder.signingKeys(signing);
        SetupException.apply(
                "ceb.adopted-at", properties.adoptedAt(), head -> builder.signingKeys(signing.adoptedAt(head.strip())));
    }

    static void setEncryptionKeys(BusProperties properties, BusBuilder builder) {
        String current = properties.encryptionKey();
        if (current == null) {
            if (!properties.formerEncryptionKeys().isEmpty()) {
                throw new SetupException(FORMER + " is set, and there is no current key.", "Set " + ENCRYPTION + ".");
            }
            return;
        }
        byte[] key = decode(ENCRYPTION, current, "");
        byte[][] former = properties.formerEncryptionKeys().stream()
                .map(text -> decode("A key in " + FORMER, text, ""))
                .toArray(byte[][]::new);
        SetupException.naming(ENCRYPTION, () -> builder.encryptionKey(key));
        SetupException.naming(FORMER, () -> builder.encryptionKey(key, former));
    }

    private static Map<String, byte[]> named(List<String> entries) {
        Map<String, byte[]> keys = new LinkedHashMap<>();
        for (String line :
                entries.stream().flatMap(String::lines).map(KeySettings::bare).toList()) {
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String item = "Key " + (keys.size() + 1) + " in " + SIGNING;
            Matcher entry = NAMED_KEY.matcher(line);
            if (!entry.matches()) {
                throw malformed(item, line, "ID=");
            }
            if (keys.put(entry.group(1), decode(item, entry.group(2), "ID=")) != null) {
                throw new SetupException(
                        "Two keys in " + SIGNING + " have the id \"" + entry.group(1) + "\".", "Give each its own.");
            }
        }
        if (keys.isEmpty()) {
            throw new SetupException(
                    SIGNING + " is empty.",
                    "Give it a key as ID=hex:KEY or ID=base64:KEY, or remove it to leave the log unsigned.");
        }
        return keys;
    }

    private static String currentId(@Nullable String chosen, Set<String> ids) {
        if (chosen == null && ids.size() == 1) {
            return ids.iterator().next();
        }
        if (chosen == null || !ids.contains(chosen)) {
            throw new SetupException(
                    "ceb.signing-key-id does not say which of " + SIGNING + " signs.",
                    "Set it to one of: " + String.join(", ", ids) + ".");
        }
        return chosen;
    }

    @SuppressWarnings("UnusedException") // The decoder's message quotes a part of the key.
    private static byte[] decode(String item, String text, String prefix) {
        Matcher key = KEY.matcher(bare(text));
        if (!key.matches()) {
            throw malformed(item, text, prefix);
        }
        try {
            return key.group(1).equals("hex")
                    ? HexFormat.of().parseHex(key.group(2))
                    : Base64.getDecoder().decode(key.group(2).replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw text.contains("${")
                    ? malformed(item, text, prefix)
                    : new SetupException(
                            item + " is not valid " + key.group(1) + ".", "Check that it was copied whole.");
        }
    }

    private static SetupException malformed(String item, String text, String prefix) {
        return text.contains("${")
                ? new SetupException(item + " refers to a variable that is not set.", "Set the variable.")
                : new SetupException(
                        item + " is malformed.", "Write it as " + prefix + "hex:KEY or " + prefix + "base64:KEY.");
    }

    private static String bare(String text) {
        return PADDING.matcher(text).replaceAll("");
    }
}
