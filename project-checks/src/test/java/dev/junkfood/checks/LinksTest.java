package dev.junkfood.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinksTest {
    private static final Pattern LINK = Pattern.compile("(?m)(?:]\\(|^\\[[^]]+]: +)(?![a-z]+:)([^)\\s]+)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

    @Test
    void everyRelativeLinkLeadsToAFileAndItsHeading() {
        assertThat(Project.pages().stream()
                        .flatMap(page -> broken(page).map(link -> Project.name(page) + " links to " + link)))
                .isEmpty();
    }

    @Test
    void aMissingFileOrHeadingIsReported(@TempDir Path folder) throws IOException {
        Path page = Files.writeString(
                folder.resolve("a.md"), "# The `Bus`, again\n[1](a.md#the-bus-again) [2](#gone) [3](b.md) `[4](c.md)`");
        assertThat(broken(page)).containsExactly("#gone", "b.md");
    }

    private static Stream<String> broken(Path page) {
        return LINK.matcher(Page.of(page).prose().replaceAll("`[^`\\n]*`", ""))
                .results()
                .map(found -> found.group(1))
                .filter(link -> !resolves(page, link.split("#", 2)));
    }

    private static boolean resolves(Path page, String[] fileAndAnchor) {
        Path target = fileAndAnchor[0].isEmpty() ? page : page.resolveSibling(fileAndAnchor[0]);
        return Files.exists(target)
                && (fileAndAnchor.length == 1
                        || !target.toString().endsWith(".md")
                        || anchors(target).contains(fileAndAnchor[1]));
    }

    private static List<String> anchors(Path page) {
        return HEADING.matcher(Page.of(page).prose())
                .results()
                .map(found -> found.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
