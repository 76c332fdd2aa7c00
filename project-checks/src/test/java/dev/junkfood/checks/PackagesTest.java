package dev.junkfood.checks;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PackagesTest {
    private static final Pattern NULL_MARKED = Pattern.compile("(?m)^@(org\\.jspecify\\.annotations\\.)?NullMarked\\b");

    @ParameterizedTest
    @MethodSource("sourcesWithCode")
    void noModuleHasAPackageCycle(Path sources) {
        Path compiled = sources.resolve("../../../target/classes").normalize();
        assumeTrue(Files.isDirectory(compiled), "This build leaves the module out.");
        slices().matching("dev.(**)")
                .should()
                .beFreeOfCycles()
                .check(new ClassFileImporter()
                        .withImportOption(location -> !location.contains("jmh_generated"))
                        .importPath(compiled));
    }

    static Stream<Path> sourcesWithCode() {
        return Project.sourceRoots().stream()
                .filter(sources -> Project.files(sources, ".java").size() > 1);
    }

    @Test
    void everySourcePackageIsNullMarked() {
        List<Path> descriptions = Project.sourceRoots().stream()
                .flatMap(sources -> Project.files(sources, ".java").stream())
                .filter(file -> !file.endsWith("module-info.java"))
                .map(file -> file.resolveSibling("package-info.java"))
                .distinct()
                .toList();
        assertThat(descriptions).isNotEmpty();
        assertThat(descriptions.stream()
                        .filter(file -> !Files.exists(file)
                                || !NULL_MARKED.matcher(Project.read(file)).find()))
                .as("missing, or without @NullMarked")
                .isEmpty();
    }
}
