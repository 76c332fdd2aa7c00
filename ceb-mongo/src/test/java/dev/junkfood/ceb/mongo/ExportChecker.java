package dev.junkfood.ceb.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** Checks a signed export by docs/audit.md and docs/erasure.md alone. It uses none of the library's code. */
final class ExportChecker {
    private final byte[] key;
    private final Map<String, Map<String, Object>> records = new LinkedHashMap<>();
    private final Map<String, String> listedDigests = new HashMap<>();
    private final Set<String> faulty = new TreeSet<>();

    /** A number, a boolean or null, as the export spells it. */
    private record Literal(String text) {}

    private ExportChecker(byte[] key) {
        this.key = key;
    }

    /** Returns the ids of the records and pages that break a rule. */
    static Set<String> faults(String export, byte[] key) throws GeneralSecurityException {
        ExportChecker checker = new ExportChecker(key);
        String previous = "0".repeat(64);
        for (String line : export.lines().toList()) {
            Map<String, Object> document = parse(line);
            if (document.get("_id") instanceof Literal number) {
                checker.page(number.text(), document, previous);
                previous = (String) document.get("hash");
            } else if (document.get("_id") instanceof String id) {
                checker.records.put((document.containsKey("sequence") ? "commands " : "events ") + id, document);
            }
        }
        for (String name : checker.listedDigests.keySet()) {
            checker.require(checker.records.containsKey(name) && checker.isSound(name), name);
        }
        checker.records.values().stream()
                .filter(record -> isPerformed(record, "ceb.erase"))
                .forEach(checker::finishedErasure);
        return checker.faulty;
    }

    private void page(String number, Map<String, Object> page, String previous) throws GeneralSecurityException {
        Map<String, Object> covered = new HashMap<>(page);
        covered.remove("hash");
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        require(
                previous.equals(page.get("previous"))
                        && HexFormat.of()
                                .formatHex(mac.doFinal(canonical(covered).getBytes(UTF_8)))
                                .equals(page.get("hash")),
                "page " + number);
        for (String kind : List.of("commands", "events")) {
            ExportChecker.<String>list(page, kind)
                    .forEach(entry -> listedDigests.put(kind + entry.substring(64), entry.substring(0, 64)));
        }
    }

    private boolean isSound(String name) throws GeneralSecurityException {
        Map<String, Object> record = records.get(name);
        Map<String, Object> covered = parse(canonical(record));
        covered.remove("erased_by");
        List<Map<String, Object>> erasedBy = list(record, "erased_by");
        List<Object> erased = erasedBy.stream()
                .flatMap(entry -> list(entry, "paths").stream())
                .toList();
        boolean sound = true;
        for (Map<String, Object> entry : ExportChecker.<Map<String, Object>>list(covered, "personal")) {
            Object salt = entry.remove("salt");
            Object value = remove(covered, (String) entry.get("path"));
            sound &= erased.contains(entry.get("path"))
                    ? salt == null && value == null
                    : salt != null
                            && value != null
                            && sha256(Map.of("salt", salt, "value", value)).equals(entry.get("commitment"));
        }
        for (Map<String, Object> entry : erasedBy) {
            Map<String, Object> listed = listing((String) entry.get("command"), name);
            sound &= entry.get("paths").equals(listed.get("paths"));
            if (list(entry, "paths").contains("/data")) {
                sound &= listedDigests.get(name).equals(listed.get("was"))
                        && sha256(covered).equals(listed.get("remains"))
                        && record.get("data").equals(Map.of());
            }
        }
        return sound && (erased.contains("/data") || sha256(covered).equals(listedDigests.get(name)));
    }

    private Map<String, Object> listing(String partId, String name) {
        String[] kindAndId = name.split(" ", 2);
        Map<String, Object> part = records.getOrDefault("commands " + partId, Map.of());
        List<Map<String, Object>> entries =
                isPerformed(part, "ceb.erase_part") ? list(object(part.get("data")), kindAndId[0]) : List.of();
        return entries.stream()
                .filter(entry -> entry.get("id").equals(kindAndId[1]))
                .findFirst()
                .orElse(Map.of());
    }

    private void finishedErasure(Map<String, Object> erasure) {
        for (Object part : list(object(erasure.get("data")), "parts")) {
            for (String kind : List.of("commands", "events")) {
                for (Object entry : list(object(records.get("commands " + part).get("data")), kind)) {
                    String name = kind + " " + object(entry).get("id");
                    require(
                            list(records.get(name), "erased_by").stream()
                                    .anyMatch(claim -> part.equals(object(claim).get("command"))),
                            name);
                }
            }
        }
    }

    private void require(boolean holds, String name) {
        if (!holds) {
            faulty.add(name.split(" ", 2)[1]);
        }
    }

    private static boolean isPerformed(Map<String, Object> record, String type) {
        return type.equals(record.get("_type")) && "performed".equals(record.get("status"));
    }

    private static Object remove(Map<String, Object> record, String pointer) {
        List<String> steps = Stream.of(pointer.substring(1).split("/", -1))
                .map(step -> step.replace("~1", "/").replace("~0", "~"))
                .toList();
        Object owner = record;
        for (String step : steps.subList(0, steps.size() - 1)) {
            owner = owner instanceof List<?> items
                    ? items.get(Integer.parseInt(step))
                    : object(owner).get(step);
        }
        return object(owner).remove(steps.get(steps.size() - 1));
    }

    private static String sha256(Object value) throws GeneralSecurityException {
        return HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256")
                        .digest(canonical(value).getBytes(UTF_8)));
    }

    private static String canonical(Object value) {
        if (value instanceof Map<?, ?>) {
            return new TreeMap<>(object(value))
                    .entrySet().stream()
                            .map(member -> canonical(member.getKey()) + ":" + canonical(member.getValue()))
                            .collect(Collectors.joining(",", "{", "}"));
        } else if (value instanceof List<?> items) {
            return items.stream().map(ExportChecker::canonical).collect(Collectors.joining(",", "[", "]"));
        } else if (value instanceof String text) {
            return text.chars().mapToObj(ExportChecker::escaped).collect(Collectors.joining("", "\"", "\""));
        }
        return ((Literal) value).text();
    }

    private static String escaped(int unit) {
        int named = "\"\\\b\t\n\f\r".indexOf(unit);
        if (named >= 0) {
            return "\\" + "\"\\btnfr".charAt(named);
        }
        return unit < 0x20 ? "\\u" + HexFormat.of().toHexDigits((char) unit) : String.valueOf((char) unit);
    }

    private static Map<String, Object> parse(String json) {
        try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), json)) {
            parser.nextToken();
            return object(read(parser));
        }
    }

    private static Object read(JsonParser parser) {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Object> members = new HashMap<>();
            for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                parser.nextToken();
                members.put(name, read(parser));
            }
            return members;
        } else if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser));
            }
            return items;
        }
        return parser.currentToken() == JsonToken.VALUE_STRING ? parser.getString() : new Literal(parser.getString());
    }

    @SuppressWarnings("unchecked") // The parser makes no other maps.
    private static Map<String, Object> object(Object value) {
        return (Map<String, Object>) value;
    }

    @SuppressWarnings("unchecked") // The documents give each list's type.
    private static <T> List<T> list(Map<String, Object> owner, String name) {
        return (List<T>) owner.getOrDefault(name, List.of());
    }
}
