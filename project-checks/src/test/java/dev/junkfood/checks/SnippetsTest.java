package dev.junkfood.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnippetsTest {
    @Test
    void everyJavaBlockInTheDocsIsACopyOfItsSource() throws IOException {
        Snippets snippets = new Snippets(Project.files(Project.ROOT, ".java"));
        List<String> faults = new ArrayList<>();
        for (Path file : Project.pages()) {
            if (Boolean.getBoolean("snippets.write")) {
                Files.writeString(file, snippets.refreshed(Page.of(file)).text());
            }
            snippets.faults(Page.of(file)).forEach(fault -> faults.add(Project.name(file) + ", " + fault));
        }
        assertThat(Project.pages()).contains(Project.ROOT.resolve("README.md"));
        assertThat(faults).isEmpty();
    }

    @Test
    void theReadmeOpensWithAWholeExampleOfAtMostFourteenLines() throws IOException {
        String first =
                Page.of(Project.ROOT.resolve("README.md")).blocks().get(0).code();

        assertThat(first).contains("implements Command", "implements Event", "sendCommand");
        assertThat(first.lines()).hasSizeLessThanOrEqualTo(14);
    }

    @Test
    void aBlockThatDriftsOrHasNoSourceIsReported(@TempDir Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("A.java"), "  // snippet: a\n  one();\n  // end snippet\n");
        Snippets snippets = new Snippets(List.of(source));
        Page drifted = new Page("<!-- snippet: a -->\n```java\ntwo();\n```\n");

        assertThat(snippets.faults(drifted)).singleElement().asString().contains("line 2", "differs");
        assertThat(snippets.refreshed(drifted).text()).isEqualTo("<!-- snippet: a -->\n```java\none();\n```\n");
        assertThat(snippets.faults(new Page("```java\none();\n```\n<!-- snippet: b -->\n```java\none();\n```\n")))
                .satisfiesExactly(
                        fault -> assertThat(fault).contains("line 1", "needs"),
                        fault -> assertThat(fault).contains("line 5", "no source"));
    }
}
