package dev.junkfood.ceb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
    @RegisterExtension
    final Shop shop = new Shop();

    @TempDir
    Path folder;

    @Test
    void anExportVerifiesAloneToTheSameHead() {
        shop.note("a", "Grüße");
        String file = folder.resolve("log.jsonl").toString();
        assertThat(shop.ceb("export", "-o", file).succeeded()).isEmpty();
        assertThat(Run.ceb("verify", file).head()).isEqualTo(shop.ceb("verify").head());
    }

    @Test
    void changingRemovingOrRepeatingAnyLineFailsAndNamesIt() {
        List<String> lines = exported();
        for (int index = 0; index < lines.size(); index++) {
            String name = name(lines.get(index));
            List<String> changed = new ArrayList<>(lines);
            changed.set(index, lines.get(index).replaceFirst("}$", ",\"note\":1}"));
            verify(changed).foundTampering(name);
            List<String> removed = new ArrayList<>(lines);
            removed.remove(index);
            verify(removed).foundTampering(name);
            List<String> repeated = new ArrayList<>(lines);
            repeated.add(index, lines.get(index));
            verify(repeated).foundTampering(name);
        }
    }

    @Test
    void aChangedValueOrAnInventedRecordIsNamed() {
        List<String> lines = exported();
        String event = lines.stream()
                .filter(line -> line.contains("12.50"))
                .findFirst()
                .orElseThrow();
        int index = lines.indexOf(event);
        lines.set(index, event.replace("12.50", "12.51"));
        verify(lines).foundTampering("event " + name(event) + " was changed");
        lines.set(index, event);
        lines.add(index, event.replace(name(event), "invented"));
        verify(lines).foundTampering("event invented was added");
    }

    @Test
    void swappingAnyTwoLinesFailsAndNamesOneOfThem() {
        List<String> lines = exported();
        for (int first = 0; first < lines.size(); first++) {
            for (int second = first + 1; second < lines.size(); second++) {
                List<String> swapped = new ArrayList<>(lines);
                Collections.swap(swapped, first, second);
                Run run = verify(swapped);
                assertThat(run.code())
                        .as("lines %d and %d", first + 1, second + 1)
                        .isOne();
                assertThat(run.out()).containsAnyOf(name(lines.get(first)), name(lines.get(second)));
            }
        }
    }

    @Test
    void anExportCutOffAtOrWithinAnyLineFails() {
        List<String> lines = exported();
        for (int kept = 1; kept < lines.size(); kept++) {
            List<String> cut = new ArrayList<>(lines.subList(0, kept));
            String lost = lines.get(kept).contains("\"_type\"") ? name(lines.get(kept)) : "cut off";
            verify(cut).foundTampering("cut off", lost);
            cut.add(lines.get(kept).substring(0, 30));
            verify(cut).foundTampering("cut off", lost);
        }
        verify(List.of()).foundTampering("cut off");
    }

    @Test
    void anotherParserReadsUsersTextFromTheCsvAsText() throws IOException {
        List<String> guarded = List.of("=1+1", "@x", "+1", "-2", "007", "1e5", "3/4", "TRUE", "'quoted");
        List<String> plain =
                List.of("say \"hi\", twice", "two\nlines", "three\r\nmore\rlines", "Grüße 日本 😀", "a;b\tc");
        List<String> texts = Stream.concat(guarded.stream(), plain.stream()).toList();
        shop.note(texts.toArray(String[]::new));
        Path file = folder.resolve("log.CSV");
        shop.ceb("export", "-o", file.toString()).succeeded();

        String csv = Files.readString(file);
        assertThat(csv)
                .startsWith("\uFEFF")
                .isEqualTo(shop.ceb("export", "--format", "csv").succeeded());
        try (CSVParser parser = CSVParser.parse(
                csv.substring(1), CSVFormat.RFC4180.builder().setHeader().get())) {
            List<CSVRecord> rows = parser.getRecords();
            assertThat(rows).hasSize(2 * texts.size()).allMatch(CSVRecord::isConsistent);
            List<CSVRecord> commands = rows.stream()
                    .filter(row -> row.get("kind").equals("command"))
                    .toList();
            assertThat(commands)
                    .map(row -> row.get("origin"))
                    .isEqualTo(Stream.concat(guarded.stream().map(text -> "'" + text), plain.stream())
                            .toList());
            assertThat(commands)
                    .map(row -> Document.parse(row.get("data")).getString("text"))
                    .isEqualTo(texts);
        }
        Run.ceb("verify", file.toString()).failedSaying("export the log as jsonl");
    }

    @Test
    void aFileIsReplacedOnlyWhenForcedAndNothingElseIsLeft() throws IOException {
        shop.note("a");
        Path file = Files.writeString(folder.resolve("log.jsonl"), "earlier");
        shop.ceb("export", "-o", file.toString()).failedSaying("exists", "--force");
        assertThat(file).hasContent("earlier");
        shop.ceb("export", "-o", file.toString(), "--force").succeeded();
        Run.ceb("verify", file.toString()).succeeded();
        assertThat(folder.toFile().list()).containsExactly("log.jsonl");
        shop.ceb("export", "-o", folder.resolve("absent/log.jsonl").toString())
                .failedSaying("Cannot write", "no such file or folder");
    }

    @Test
    void anOutputThatCannotBeWrittenIsAFailure() throws IOException {
        shop.note("a");
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        StringWriter err = new StringWriter();
        Shell shell = new Shell(Map.of(), InputStream.nullInputStream(), closed, new PrintWriter(err, true), false);
        assertThat(Ceb.run(shell, shop.args("export"))).isEqualTo(2);
        assertThat(err.toString()).contains("Cannot write the output");
    }

    private List<String> exported() {
        shop.note("a", "b", "c");
        List<String> lines =
                new ArrayList<>(shop.ceb("export").succeeded().lines().toList());
        assertThat(lines).hasSize(10);
        verify(lines).succeeded();
        return lines;
    }

    private static Run verify(List<String> lines) {
        return Run.with(Map.of(), String.join("\n", lines), false, "verify", "-");
    }

    private static String name(String line) {
        Object id = Document.parse(line).get("_id");
        return id == null ? "closing line" : id instanceof String text ? text : "page " + id;
    }
}
