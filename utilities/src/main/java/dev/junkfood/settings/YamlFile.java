package dev.junkfood.settings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds values from the YAML parser's events. The parser's object constructors are never involved. */
final class YamlFile {
    private static final int MAX_VALUES = 100_000;
    private static final Pattern NULL = Pattern.compile("|~|null|Null|NULL");
    private static final Pattern PLAIN_TAG =
            Pattern.compile("!|tag:yaml\\.org,2002:(str|int|float|bool|null|timestamp|map|seq|merge)");
    // Pasted from a web page, these look like indentation or the space after a colon, but YAML reads them as text.
    private static final Pattern FALSE_SPACE = Pattern.compile("(-|[^\\s:]++:)?[\\p{Zs}&&[^ ]]");
    private static final String RETYPE_SPACE =
            "a no-break or wide space stands where YAML needs a plain one. Retype it, or quote the text.";

    private record Anchored(Value value, int size) {}

    private final String file;
    private final Parser parser;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private String place;
    private int values;

    private YamlFile(String file, String text) {
        LoadSettings options = LoadSettings.builder().setLabel(file).build();
        this.file = file;
        this.place = file;
        this.parser = new ParserImpl(options, new StreamReader(options, text));
    }

    static Map<String, Value> parse(String file, String text) {
        YamlFile yaml = new YamlFile(file, text);
        // The parser's own messages quote the line, which may hold a password, so they are not kept as causes.
        try {
            return yaml.document();
        } catch (MarkedYamlEngineException e) {
            Optional<Mark> start = e.getContextMark();
            if (start.isPresent()
                    && text.lines()
                            .skip(start.get().getLine())
                            .limit(1)
                            .anyMatch(line -> FALSE_SPACE.matcher(line.trim()).lookingAt())) {
                throw new SettingsException(yaml.placeOf(start) + ": " + RETYPE_SPACE);
            }
            String problem = String.valueOf(e.getProblem());
            String place = yaml.placeOf(e.getProblemMark());
            throw new SettingsException(
                    problem.contains("TAB")
                            ? place + ": a tab is used for indentation. Indent with spaces."
                            : place + ": not valid YAML (" + problem + ")." + yaml.context(e));
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            throw new SettingsException(String.format(
                    "%s: YAML does not allow the character U+%04X. Remove it.",
                    FileText.placeOfEnd(file, before), e.getCodePoint()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw yaml.error("what follows is not valid YAML. Check its escapes and directives.");
        }
    }

    private String context(MarkedYamlEngineException e) {
        return e.getContextMark()
                .map(mark -> " Check the quotes and indentation from line " + (mark.getLine() + 1) + ".")
                .orElse("");
    }

    private Map<String, Value> document() {
        next();
        Map<String, Value> entries = null;
        while (next().getEventId() == Event.ID.DocumentStart) {
            Value root = value(0);
            next();
            if (root instanceof Value.Section section && entries == null) {
                entries = section.entries();
            } else if (root instanceof Value.Section) {
                throw new SettingsException(root.place() + ": a second document starts. Remove the --- before it.");
            } else if (!(root instanceof Value.Nothing)) {
                throw new SettingsException(root.place() + ": expected settings written as \"key: value\".");
            }
        }
        return entries == null ? Map.of() : entries;
    }

    private Value value(int depth) {
        NodeEvent event = (NodeEvent) next();
        if (event instanceof AliasEvent alias) {
            return resolve(alias.getAlias().getValue());
        }
        if (depth > KeyTable.MAX_DEPTH) {
            throw error(KeyTable.TOO_DEEP);
        }
        int before = values;
        count(1);
        Value value;
        if (event instanceof ScalarEvent scalar) {
            checkTag(scalar.getTag());
            boolean nothing = scalar.getTag()
                    .map(tag -> tag.endsWith(":null"))
                    .orElseGet(() ->
                            scalar.isPlain() && NULL.matcher(scalar.getValue()).matches());
            value = nothing
                    ? new Value.Nothing(place, scalar.getValue().isEmpty())
                    : new Value.Text(place, scalar.getValue());
        } else {
            checkTag(((CollectionStartEvent) event).getTag());
            value = event.getEventId() == Event.ID.SequenceStart ? items(depth) : section(depth);
        }
        event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(value, values - before)));
        return value;
    }

    private Value resolve(String alias) {
        Anchored anchored = anchors.get(alias);
        if (anchored == null) {
            throw error("an alias names no complete anchor above it. Define the anchor first, or quote the value.");
        }
        count(anchored.size());
        return anchored.value();
    }

    private Value items(int depth) {
        String start = place;
        List<Value> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(value(depth + 1));
        }
        next();
        return new Value.Items(start, items);
    }

    private Value section(int depth) {
        String start = place;
        Map<String, Value> entries = new LinkedHashMap<>();
        Set<String> written = new HashSet<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            if (!(next() instanceof ScalarEvent key)) {
                throw error("a key must be plain text. Quote it.");
            }
            checkTag(key.getTag());
            if (key.isPlain() && key.getValue().equals("<<")) {
                Value merged = value(depth + 1);
                (merged instanceof Value.Items list ? list.items() : List.of(merged)).forEach(v -> merge(v, entries));
            } else if (written.add(key.getValue())) {
                entries.put(key.getValue(), value(depth + 1));
            } else {
                throw error('"' + key.getValue() + "\" is set twice. Remove one.");
            }
        }
        next();
        return new Value.Section(start, entries);
    }

    private void merge(Value merged, Map<String, Value> entries) {
        if (!(merged instanceof Value.Section section)) {
            throw error("\"<<\" takes a section or a list of sections, as in \"<<: *defaults\".");
        }
        section.entries().forEach(entries::putIfAbsent);
    }

    private void checkTag(Optional<String> tag) {
        if (tag.isPresent() && !PLAIN_TAG.matcher(tag.get()).matches()) {
            throw error("settings never construct objects from tags. Remove the tag, or quote a value that starts"
                    + " with \"!\".");
        }
    }

    private void count(int more) {
        values += more;
        if (values > MAX_VALUES) {
            throw error("the file holds more than " + MAX_VALUES + " values with its aliases expanded. Use fewer.");
        }
    }

    private Event next() {
        Event event = parser.next();
        place = placeOf(event.getStartMark());
        if (event instanceof ScalarEvent scalar
                && scalar.isPlain()
                && FALSE_SPACE.matcher(scalar.getValue()).lookingAt()) {
            throw error(RETYPE_SPACE);
        }
        return event;
    }

    private String placeOf(Optional<Mark> mark) {
        return mark.map(at -> file + ", line " + (at.getLine() + 1)).orElse(file);
    }

    private SettingsException error(String problem) {
        return new SettingsException(place + ": " + problem);
    }
}
