package dev.junkfood.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Does what the tutorial's page says, block by block. A file is saved or added to as the sentence before it says, a shell block is
 * run, and the text block after it is what it must print. Only the port is the test's own.
 */
final class Tutorial implements AutoCloseable {
    private static final Pattern FILE =
            Pattern.compile("(?i)(save\\s+as|add\\s+to)\\s+`([^`]+)`:\\s+(<!--.*-->\\s+)?```\\w+\\n\\z");
    private static final String FOLDER = "bank";

    private final Page page = Page.of(Project.ROOT.resolve("docs/tutorial.md"));
    private final Newcomer user;
    private final String install;
    private final int port;
    private Process application;

    /** {@code install} is the command that the user has run already. */
    Tutorial(Newcomer user, String install) throws IOException {
        this.user = user;
        this.install = install;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
    }

    /** Returns how many outputs were compared. */
    int follow() throws Exception {
        List<Page.Block> blocks = page.blocks();
        assertThat(blocks.get(0).code()).isEqualTo(install);
        int compared = 0;
        for (int i = 1; i < blocks.size(); i++) {
            Page.Block block = blocks.get(i);
            if (!block.language().equals("sh")) {
                save(block);
            } else if (i + 1 < blocks.size() && blocks.get(i + 1).language().equals("text")) {
                run(block.code(), blocks.get(++i).code().lines().toList());
                compared++;
            } else {
                run(block.code(), List.of());
            }
        }
        return compared;
    }

    private void save(Page.Block block) throws IOException {
        Matcher sentence = FILE.matcher(page.text().substring(0, block.start()));
        assertThat(sentence.find())
                .as("line %d says where its block goes", page.lineOf(block))
                .isTrue();
        String file = FOLDER + "/" + sentence.group(2);
        String before = sentence.group(1).toLowerCase(Locale.ROOT).startsWith("add")
                ? Project.read(user.home.resolve(file))
                : "";
        user.write(
                file,
                before.contains("</dependencies>")
                        ? before.replace("</dependencies>", block.code() + "</dependencies>")
                        : before + block.code());
    }

    private void run(String written, List<String> promised) throws Exception {
        String script = written.replace("127.0.0.1:8080", "127.0.0.1:" + port);
        if (script.contains("spring-boot:run")) {
            assertAmong(restart(script), promised);
        } else if (script.startsWith("mvn")) {
            assertAmong(user.run(FOLDER, script), promised);
        } else if (script.contains("--json")) {
            assertExactly(user.run(FOLDER, script), promised);
        } else {
            // A reader can ask again, as one does who waits for a deadline.
            await().atMost(Duration.ofSeconds(30))
                    .pollInSameThread()
                    .untilAsserted(() -> assertExactly(user.run(FOLDER, script), promised));
        }
    }

    private List<String> restart(String script) throws IOException {
        close();
        Path log = user.home.resolve("bank.log");
        application = user.start(FOLDER, "export SERVER_PORT=" + port + "; exec 2>&1; " + script, log);
        await().atMost(Duration.ofMinutes(5))
                .until(() -> !application.isAlive() || Project.read(log).contains("Started Bank"));
        assertThat(Project.read(log)).contains("Started Bank").doesNotContain(" WARN ", " ERROR ");
        return Project.read(log).lines().toList();
    }

    private static void assertExactly(List<String> printed, List<String> promised) {
        assertThat(printed)
                .hasSameSizeAs(promised)
                .zipSatisfy(promised, (line, promise) -> assertThat(line).matches(pattern(promise)));
    }

    private static void assertAmong(List<String> printed, List<String> promised) {
        for (String promise : promised) {
            assertThat(printed).as(promise).anyMatch(line -> line.matches(pattern(promise)));
        }
    }

    private static String pattern(String promise) {
        return Arrays.stream(promise.split("…", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    }

    /** Stops the application in an orderly way, as Ctrl-C does. */
    @Override
    public void close() {
        if (application != null) {
            List<ProcessHandle> all = Stream.concat(application.descendants(), Stream.of(application.toHandle()))
                    .toList();
            try {
                all.stream()
                        .filter(each -> each.children().findAny().isEmpty())
                        .toList()
                        .forEach(ProcessHandle::destroy);
                await().atMost(Duration.ofMinutes(1)).until(() -> !application.isAlive());
            } finally {
                all.forEach(ProcessHandle::destroyForcibly);
            }
        }
    }
}
