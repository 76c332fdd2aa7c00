package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;

/** What one run of the command line printed and returned. */
record Run(int code, String out, String err) {
    static Run ceb(String... args) {
        return with(Map.of(), "", false, args);
    }

    static Run with(Map<String, String> variables, String input, boolean terminal, String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        int code = Ceb.run(
                new Shell(
                        variables,
                        new ByteArrayInputStream(input.getBytes(UTF_8)),
                        out,
                        new PrintWriter(err, true),
                        terminal),
                args);
        return new Run(code, out.toString(UTF_8), err.toString());
    }

    String succeeded() {
        assertThat(code).as(out + err).isZero();
        return out;
    }

    String head() {
        return succeeded()
                .lines()
                .filter(line -> line.startsWith("head: "))
                .findFirst()
                .orElseThrow()
                .substring(6);
    }

    void foundTampering(String... words) {
        assertThat(code).as(out + err).isEqualTo(1);
        assertThat(out).contains(words).contains("TAMPERED").doesNotContain("ok:");
    }

    void failedSaying(String... words) {
        assertThat(code).as(out + err).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).hasLineCount(1).startsWith("ceb: ").contains(words);
    }
}
