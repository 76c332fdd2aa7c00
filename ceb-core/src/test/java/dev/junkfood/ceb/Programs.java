package dev.junkfood.ceb;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;

/** Compiles the programs in the tests' resources, which need another compiler level or another release's jar. */
final class Programs {
    private Programs() {}

    static String source(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources/programs", name + ".java"));
    }

    static Path thisCode() {
        return Path.of(URI.create(
                Bus.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    /** Returns the compiler's errors, or no text if it succeeds. */
    static String compile(String name, String source, Path library, Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve(name + ".java"), source);
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text, true);
        int status = ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(out, out, "-proc:none", "-cp", library.toString(), "-d", folder.toString(), file.toString());
        return status == 0 ? "" : text.toString();
    }
}
