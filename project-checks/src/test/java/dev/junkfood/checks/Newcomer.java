package dev.junkfood.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Someone with a shell and a Maven repository of their own, in which there is nothing of ours at first. */
final class Newcomer {
    final Path home;

    /** What a command line printed. */
    record Ran(int status, String out, String err) {}

    Newcomer(Path home) throws IOException {
        this.home = home;
        // Other people's artifacts are shared with this build, so that they are not downloaded again.
        Path downloads = Path.of(System.getProperty("maven.downloads"));
        link(downloads, home.resolve("repository"), "dev");
        link(downloads.resolve("dev"), home.resolve("repository/dev"), "junkfood");
    }

    private static void link(Path from, Path to, String except) throws IOException {
        Files.createDirectories(to);
        if (Files.isDirectory(from)) {
            try (Stream<Path> entries = Files.list(from)) {
                for (Path entry : entries.filter(each -> !each.endsWith(except)).toList()) {
                    Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
                }
            }
        }
    }

    /** Lets go of the shared downloads, so that the home folder can be deleted without a warning for each link. */
    void leave() throws IOException {
        try (Stream<Path> entries = Files.walk(home.resolve("repository"), 2)) {
            for (Path link : entries.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }

    Path installed() {
        return home.resolve("repository/dev/junkfood");
    }

    Path write(String file, String text) throws IOException {
        Path path = home.resolve(file);
        Files.createDirectories(path.getParent());
        return Files.writeString(path, text);
    }

    List<String> run(String folder, String script) throws IOException, InterruptedException {
        Ran ran = attempt(folder, script);
        assertThat(ran.status()).as("%s%n%s%n%s", script, ran.out(), ran.err()).isZero();
        // Some versions of Maven print a colour reset even when they are quiet.
        return ran.out().replaceAll("\\e\\[[\\d;]*m", "").lines().toList();
    }

    Ran attempt(String folder, String script) throws IOException, InterruptedException {
        Path out = home.resolve("out.txt");
        Path err = home.resolve("err.txt");
        Process process = shell(folder, script)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("ends: %s", script)
                    .isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        return new Ran(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    /** Leaves a command line running. The caller stops it. */
    Process start(String folder, String script, Path out) throws IOException {
        return shell(folder, script).redirectOutput(out.toFile()).start();
    }

    private ProcessBuilder shell(String folder, String script) {
        ProcessBuilder shell = new ProcessBuilder("bash", "-ec", script)
                .directory(home.resolve(folder).toFile());
        Map<String, String> variables = shell.environment();
        String java = System.getProperty("java.home");
        variables
                .keySet()
                .removeIf(name -> Stream.of("MAVEN_", "GIT_", "SPRING_", "CEB_").anyMatch(name::startsWith));
        variables.put("JAVA_HOME", java);
        variables.put(
                "PATH",
                String.join(
                        File.pathSeparator,
                        java + "/bin",
                        System.getProperty("maven.home") + "/bin",
                        variables.get("PATH")));
        variables.put(
                "MAVEN_OPTS",
                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dmaven.repo.local=" + home.resolve("repository"));
        return shell;
    }
}
