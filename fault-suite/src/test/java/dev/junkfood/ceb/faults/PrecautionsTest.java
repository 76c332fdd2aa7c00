package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The simulation has teeth: with one precaution cut out of the source and compiled anew, some schedule fails. */
class PrecautionsTest {
    private static final Path SOURCE = Path.of("../ceb-core/src/main/java/dev/junkfood/ceb");
    private static final int MOST_SCHEDULES = 3_000;

    static Stream<Arguments> precautions() {
        return Stream.of(
                Arguments.of(
                        "finishing the last page first",
                        "internal/ledger/Chain",
                        "finish(PageContents.of(",
                        "Objects.requireNonNull(PageContents.of(",
                        "[58]: "),
                Arguments.of(
                        "taking only settled rows",
                        "internal/ledger/Picker",
                        "onePage(settled(scan),",
                        "onePage(scan,",
                        "5: .* overtook"),
                Arguments.of(
                        "version order",
                        "internal/ledger/Picker",
                        "inVersionOrder(whole(settled, gone), settled)",
                        "whole(settled, gone)",
                        "5: version"),
                Arguments.of(
                        "a sender's check for a returned id",
                        "internal/pending/Saver",
                        "mayBeKnown ? unlessSequenced(row) : new Saved(row)",
                        "new Saved(row)",
                        "[347]: "),
                Arguments.of(
                        "a claim's check for a returned id",
                        "queue/internal/Workers",
                        "node.records.dropReturned(List.of(claimed))",
                        "List.of(claimed)",
                        "7: .* ran more often"),
                Arguments.of(
                        "the token in an update's filter",
                        "store/InMemoryPendingRows",
                        "stored != null && matches(stored, change)",
                        "stored != null",
                        "[2-8]: "),
                Arguments.of(
                        "repeating a write before reading it back",
                        "internal/pending/Committer",
                        "pending.update(List.of(change)) == 1",
                        "false",
                        "3: told \"interrupted"),
                Arguments.of(
                        "reading only up to a finished page",
                        "AuditLog",
                        "tips.current().last(kind)",
                        "tips.current().last(kind) + 99",
                        "5: .* skipped"),
                Arguments.of(
                        "a read-only reader's stop before a pending page",
                        "internal/ledger/Tips",
                        "Chain.unfinishedRows(store, page).isEmpty()",
                        "page != null",
                        "[58]: "),
                Arguments.of(
                        "confirming another node's page",
                        "internal/ledger/Chain",
                        "!isDurable(last.get())",
                        "last.isEmpty()",
                        "[58]: "),
                Arguments.of(
                        "the check of a subject's queue under its lock",
                        "queue/internal/Workers",
                        "attempt -> isOutOfTurn(queued)",
                        "attempt -> false",
                        "7: .* overtook"));
    }

    @ParameterizedTest(name = "without {0}")
    @MethodSource("precautions")
    void someScheduleFails(
            String precaution, String file, String with, String without, String finding, @TempDir Path folder)
            throws Exception {
        String source = Files.readString(SOURCE.resolve(file + ".java"));
        assertThat(source).containsOnlyOnce(with);
        Path changed =
                Files.writeString(folder.resolve(Path.of(file).getFileName() + ".java"), source.replace(with, without));
        String[] options = {
            "-proc:none",
            "-encoding",
            "UTF-8",
            "-cp",
            System.getProperty("java.class.path"),
            "-d",
            folder.toString(),
            changed.toString()
        };
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, options))
                .isZero();
        Method simulate =
                new Patched(folder).loadClass(Simulation.class.getName()).getMethod("findings", long.class);

        long seed = 1;
        while (seed <= MOST_SCHEDULES
                && !Pattern.compile(finding)
                        .matcher(simulate.invoke(null, seed).toString())
                        .find()) {
            seed++;
        }

        System.out.println("Without " + precaution + ", seed " + seed + " fails.");
        assertThat(seed).as("the first seed that fails").isLessThanOrEqualTo(MOST_SCHEDULES);
        assertThat(Simulation.findings(seed)).isEmpty();
    }

    /** Loads the project's classes anew, taking those in the folder first. */
    private static final class Patched extends ClassLoader {
        private final Path folder;

        Patched(Path folder) {
            super(PrecautionsTest.class.getClassLoader());
            this.folder = folder;
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            Class<?> loaded = name.startsWith("dev.junkfood.") ? findLoadedClass(name) : super.loadClass(name, resolve);
            if (loaded != null) {
                return loaded;
            }
            String file = name.replace('.', '/') + ".class";
            try (InputStream in = Files.exists(folder.resolve(file))
                    ? Files.newInputStream(folder.resolve(file))
                    : getResourceAsStream(file)) {
                if (in == null) {
                    throw new ClassNotFoundException(name);
                }
                byte[] bytes = in.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }
}
