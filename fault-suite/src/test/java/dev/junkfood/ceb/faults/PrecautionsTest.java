package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The simulation has teeth: with one precaution cut out of the source and compiled anew, some schedule fails. */
@Tag("slow")
class PrecautionsTest {

    private static final int MOST_SCHEDULES = 3_000;

    /** Where a search is long, the seed to try first. One that no longer fails costs only the search, which prints the new one. */
    private static final Map<String, Long> LIKELY_SEEDS = Map.of(
            "take only settled rows",
            161L,
            "keep version order",
            73L,
            "confirm another node's page",
            59L,
            "check the subject's queue under its lock",
            98L,
            "undo a late write",
            1016L);

    /** Each precaution's name in the source, what to put in its place, and what the checker must then find. */
    static Stream<Arguments> precautions() {
        return Stream.of(
                Arguments.of("finish the last page", Precaution.NOTHING, "[58]: "),
                Arguments.of("take only settled rows", Precaution.FIRST_ARGUMENT, "5: .* overtook"),
                Arguments.of("keep version order", Precaution.FIRST_ARGUMENT, "5: version"),
                Arguments.of("check a send for a returned id", Precaution.NOTHING, "[347]: "),
                Arguments.of("check a claim for a returned id", Precaution.FIRST_ARGUMENT, "7: .* ran more often"),
                Arguments.of("match the token", Precaution.NOTHING, "[2-8]: "),
                Arguments.of("repeat a write before reading it back", "false", "3: told \"interrupted"),
                Arguments.of("read only up to a finished page", Precaution.VALUE + " + 99", "5: .* skipped"),
                Arguments.of("stop before a pending page", "true", "[58]: "),
                Arguments.of("confirm another node's page", Precaution.NOTHING, "[58]: "),
                Arguments.of("check the subject's queue under its lock", Precaution.NOTHING, "7: .* overtook"),
                Arguments.of("keep trying a commit", Precaution.NOTHING, "3: an outage ended"),
                Arguments.of("undo a late write", Precaution.NOTHING, "3: an outage ended"),
                Arguments.of("watch a row before taking it over", Precaution.FIRST_ARGUMENT, "3: an outage ended"),
                Arguments.of("undo a claim that is in doubt", Precaution.NOTHING, "3: an outage ended"),
                Arguments.of("schedule and cancel before the row is deleted", Precaution.NOTHING, "2: .* scheduled 0"),
                Arguments.of("hold the subjects until the commit is applied", "false", "6: .* cancelled it"),
                Arguments.of("raise the format first", Precaution.NOTHING, "11: a row of format 2"),
                Arguments.of("stop on a key that this node lacks", Precaution.NOTHING, "11: an honest row"),
                Arguments.of("leave a newer history to a newer node", "false", "11:.* dead letter"),
                Arguments.of("drop the folds after an erasure", Precaution.FIRST_ARGUMENT, "12:.* in a fold"),
                Arguments.of("hand over an event that another version wants", Precaution.NOTHING, "7: .*delivered"));
    }

    @Test
    void everyMarkedPrecautionIsCut() throws IOException {
        assertThat(Precaution.all().stream().map(Precaution::name))
                .containsExactlyInAnyOrderElementsOf(
                        precautions().map(row -> (String) row.get()[0]).toList());
    }

    @ParameterizedTest(name = "without {0}")
    @MethodSource("precautions")
    void someScheduleFails(String name, String replacement, String finding, @TempDir Path folder) throws Exception {
        Precaution precaution = Precaution.named(name);
        Path changed = Files.writeString(folder.resolve(precaution.file().getFileName()), precaution.cut(replacement));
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

        long seed = LongStream.concat(
                        LongStream.of(LIKELY_SEEDS.getOrDefault(name, 1L)), LongStream.rangeClosed(1, MOST_SCHEDULES))
                .distinct()
                .filter(candidate -> finds(simulate, candidate, finding))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No schedule fails without \"" + name + "\"."));

        System.out.println("Without \"" + name + "\", seed " + seed + " fails.");

        assertThat(Simulation.findings(seed)).isEmpty();
    }

    private static boolean finds(Method simulate, long seed, String finding) {
        try {
            return Pattern.compile(finding)
                    .matcher(simulate.invoke(null, seed).toString())
                    .find();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The schedule with the seed " + seed + " could not run.", e);
        }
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
