package dev.junkfood.checks;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A Markdown page. */
record Page(String text) {
    private static final Pattern BLOCK =
            Pattern.compile("(?m)^(?: *<!-- snippet: (\\S+) -->\\n)?( *)```(\\w*).*\\n((?s:.*?))^ *```$");

    /** A fenced block, whose code lies between two offsets of the page. {@code snippet} is null with no marker. */
    record Block(String snippet, int indent, String language, String code, int start, int end) {
        Block(MatchResult found) {
            this(
                    found.group(1),
                    found.group(2).length(),
                    found.group(3),
                    Snippets.unindented(found.group(4)),
                    found.start(4),
                    found.end(4));
        }
    }

    static Page of(Path file) {
        return new Page(Project.read(file));
    }

    List<Block> blocks() {
        return BLOCK.matcher(text).results().map(Block::new).toList();
    }

    String prose() {
        return BLOCK.matcher(text).replaceAll("");
    }

    long lineOf(Block block) {
        return text.substring(0, block.start()).lines().count();
    }
}
