package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.store.EventRecord;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Runs the same classes on the release's own jars, from the folder that RELEASE_JARS names, and on this code. */
@EnabledIfEnvironmentVariable(named = "RELEASE_JARS", matches = ".+")
class ReleasedDataTest {
    private static List<Map<String, Object>> byRelease;
    private static List<Map<String, Object>> byThisCode;
    private static List<String> readByRelease;

    @BeforeAll
    @SuppressWarnings("unchecked") // The class is this very one, in another class loader.
    static void storeTheSamplesWithBoth() throws Exception {
        byThisCode = ReleasedShapes.store();
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader release = release()) {
            Thread.currentThread().setContextClassLoader(release);
            assertThat(release.loadClass(Bus.class.getName())
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .getPath())
                    .endsWith("ceb-core.jar");
            Class<?> shapes = release.loadClass(ReleasedShapes.class.getName());
            // The release's own kinds of map are copied, since they stop working when its class loader is closed.
            byRelease = ((List<Map<String, Object>>) shapes.getMethod("store").invoke(null))
                    .stream().map(JsonWriter::plain).toList();
            readByRelease = new ArrayList<>();
            for (Map<String, Object> record : byThisCode) {
                readByRelease.add(JsonWriter.json(
                        shapes.getMethod("readAndStore", Map.class).invoke(null, record)));
            }
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    private static URLClassLoader release() throws IOException {
        Path folder = Path.of(System.getenv("RELEASE_JARS"));
        List<URL> urls =
                new ArrayList<>(List.of(folder.resolve("ceb-core.jar").toUri().toURL()));
        try (DirectoryStream<Path> libraries = Files.newDirectoryStream(folder.resolve("lib"), "*.jar")) {
            for (Path jar : libraries) {
                urls.add(jar.toUri().toURL());
            }
        }
        urls.add(ReleasedShapes.class.getProtectionDomain().getCodeSource().getLocation());
        urls.add(JsonProperty.class.getProtectionDomain().getCodeSource().getLocation());
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    private static List<String> dataOf(List<Map<String, Object>> records) {
        return records.stream()
                .map(record -> JsonWriter.json(record.get("data")))
                .toList();
    }

    @Test
    void classesThatWorkedKeepTheirStoredNamesValuesAndOrder() {
        assertThat(dataOf(byThisCode)).hasSameSizeAs(ReleasedShapes.samples()).isEqualTo(dataOf(byRelease));
    }

    @Test
    void theReleasesRecordsReadAsTheEventsThatWereSent() {
        try (Bus bus = ReleasedShapes.bus()) {
            assertThat(byRelease.stream()
                            .map(EventRecord::new)
                            .map(bus.audit()::read)
                            .toList())
                    .usingRecursiveComparison()
                    .ignoringFieldsOfTypes(EventRecord.class)
                    .withEqualsForType(Double::equals, Double.class)
                    .ignoringFields("lock", "inherited.lock")
                    .isEqualTo(ReleasedShapes.samples());
        }
    }

    @Test
    void theReleaseReadsWhatThisCodeStores() {
        assertThat(readByRelease).isEqualTo(dataOf(byThisCode));
    }
}
