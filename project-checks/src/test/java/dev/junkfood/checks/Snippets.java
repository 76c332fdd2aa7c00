package dev.junkfood.checks;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The regions of source files that the docs show. Regions may nest. */
final class Snippets {
    private static final String START = "// snippet: ";

    private final Map<String, StringBuilder> regions = new HashMap<>();

    Snippets(List<Path> sources) {
        sources.forEach(this::read);
    }

    private void read(Path source) {
        Deque<StringBuilder> open = new ArrayDeque<>();
        for (String line : Project.read(source).lines().toList()) {
            String bare = line.strip();
            if (bare.startsWith(START)) {
                String name = bare.substring(START.length());
                open.push(new StringBuilder());
                if (regions.put(name, open.peek()) != null) {
                    throw new AssertionError(Project.name(source) + ": another snippet is named " + name + ".");
                }
            } else if (bare.equals("// end snippet")) {
                if (open.poll() == null) {
                    throw new AssertionError(Project.name(source) + ": a snippet ends that never started.");
                }
            } else if (!bare.startsWith("// spotless:")) {
                open.forEach(region -> region.append(line).append('\n'));
            }
        }
        if (!open.isEmpty()) {
            throw new AssertionError(Project.name(source) + ": a snippet never ends.");
        }
    }

    /** Returns a line for each block that is not its source's copy. */
    List<String> faults(Page page) {
        List<String> faults = new ArrayList<>();
        for (Page.Block block : page.blocks()) {
            String place = "line " + page.lineOf(block) + ": ";
            if (block.snippet() == null) {
                if (block.language().equalsIgnoreCase("java")) {
                    faults.add(place + "a Java block needs <!-- snippet: name --> on the line before it");
                }
            } else if (!regions.containsKey(block.snippet())) {
                faults.add(place + "no source has a snippet named " + block.snippet());
            } else if (!block.code().equals(code(block.snippet()))) {
                faults.add(place + block.snippet() + " differs from its source; -Dsnippets.write=true copies it");
            }
        }
        return faults;
    }

    /** Returns the page with each marked block copied from its source. */
    Page refreshed(Page page) {
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Page.Block block : page.blocks()) {
            if (regions.containsKey(block.snippet())) {
                text.append(page.text(), copied, block.start());
                text.append(code(block.snippet()).replaceAll("(?m)^(?=.)", " ".repeat(block.indent())));
                copied = block.end();
            }
        }
        return new Page(text + page.text().substring(copied));
    }

    private String code(String name) {
        return unindented(regions.get(name).toString());
    }

    static String unindented(String code) {
        return code.stripTrailing().stripIndent().replaceFirst("^\\n+", "") + "\n";
    }
}
