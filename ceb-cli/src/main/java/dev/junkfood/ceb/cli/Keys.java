package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.audit.SigningKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give signing keys. No key is taken from the command line, where other users could see it. */
final class Keys {
    private static final String VARIABLE = "CEB_SIGNING_KEYS";
    private static final Pattern ENTRY = Pattern.compile("([\\w.-]{1,64})\\s*=\\s*(hex|base64):\\s*(\\S+)");

    @Option(
            names = "--keys",
            paramLabel = "FILE",
            description = "A file of signing keys, one a line, as ID=hex:KEY or ID=base64:KEY. Default: the variable "
                    + VARIABLE + ", with commas between keys.")
    @Nullable
    String file;

    @Option(
            names = "--adopted-at",
            paramLabel = "HEAD",
            description = "The head up to which pages may be unsigned, for a log that began without a key.")
    @Nullable
    String adoptedAt;

    Optional<SigningKeys> load(Shell shell) throws IOException {
        return load(shell, "");
    }

    /** The key with this id signs, if it is among them. */
    Optional<SigningKeys> load(Shell shell, String signingId) throws IOException {
        Optional<SigningKeys> keys = file != null
                ? Optional.of(parse(read(file), "the file of --keys", signingId))
                : shell.variable(VARIABLE).map(text -> parse(text, VARIABLE, signingId));
        if (adoptedAt == null) {
            return keys;
        }
        return Optional.of(keys.orElseThrow(() -> new IllegalArgumentException(
                        "--adopted-at needs signing keys. Give --keys, or set " + VARIABLE + "."))
                .adoptedAt(adoptedAt.strip()));
    }

    private static String read(String file) throws IOException {
        try {
            byte[] bytes = Files.readAllBytes(Path.of(file));
            // PowerShell writes UTF-16 with a byte-order mark, and Notepad may put one before UTF-8.
            boolean wide = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE;
            return new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
        } catch (IOException e) {
            // Not by its name, in case that is a key given in the wrong place.
            throw FileFailure.of("read", "the file of --keys", e);
        }
    }

    private static SigningKeys parse(String text, String where, String signingId) {
        List<String> entries = text.lines()
                .filter(line -> !line.strip().startsWith("#"))
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
        List<Map.Entry<String, byte[]>> found = new ArrayList<>();
        for (int index = 0; index < entries.size(); index++) {
            String name = "Key " + (index + 1) + " in " + where;
            Matcher entry = ENTRY.matcher(entries.get(index));
            if (!entry.matches()) {
                throw new IllegalArgumentException(name + " is malformed. Write it as ID=hex:KEY or ID=base64:KEY.");
            }
            byte[] key = decode(entry.group(2), entry.group(3), name);
            found.add(entry.group(1).equals(signingId) ? 0 : found.size(), Map.entry(entry.group(1), key));
        }
        SigningKeys keys = null;
        for (Map.Entry<String, byte[]> key : found) {
            keys = keys == null
                    ? SigningKeys.of(key.getKey(), key.getValue())
                    : keys.alsoAccepting(key.getKey(), key.getValue());
        }
        if (keys == null) {
            throw new IllegalArgumentException(
                    "There is no key in " + where + ". Write each as ID=hex:KEY or ID=base64:KEY.");
        }
        return keys;
    }

    @SuppressWarnings("UnusedException") // The decoder's message quotes a part of the key.
    private static byte[] decode(String encoding, String key, String name) {
        try {
            return encoding.equals("hex")
                    ? HexFormat.of().parseHex(key)
                    : Base64.getDecoder().decode(key.replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    name + " is not valid " + encoding + ". Check that it was copied whole.");
        }
    }
}
