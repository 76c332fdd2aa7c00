package dev.junkfood.checks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArrowsTest {
    private static final String JACKSON = "tools.jackson..";
    private static final String SLF4J = "org.slf4j..";
    private static final String SERVLET = "jakarta.servlet..";
    private static final String VALIDATION = "jakarta.validation..";
    private static final String DRIVER = "com.mongodb..";
    private static final String BSON = "org.bson..";
    private static final String SPRING = "org.springframework..";

    /** What each library may use beside the JDK: our modules' exported packages, and others' packages. */
    private static final Map<String, List<String>> ARROWS = Map.of(
            "utilities",
            List.of("org.snakeyaml.."),
            "web-middleware",
            List.of(SERVLET, JACKSON, SLF4J),
            "mongo-embedded",
            List.of("de.bwaldvogel..", "io.netty..", SLF4J),
            "ceb-core",
            List.of(
                    JACKSON,
                    "com.fasterxml.jackson.annotation..",
                    VALIDATION,
                    "org.hibernate.validator..",
                    SLF4J,
                    "io.micrometer.."),
            "ceb-test",
            List.of("ceb-core", VALIDATION, "org.junit..", "org.assertj.."),
            "ceb-mongo",
            List.of("ceb-core", DRIVER, BSON),
            "ceb-web",
            List.of("ceb-core", "web-middleware", SERVLET, JACKSON, SLF4J, "com.samskivert.mustache.."),
            "ceb-cli",
            List.of("ceb-core", "ceb-mongo", DRIVER, BSON, JACKSON, "picocli.."),
            "ceb-spring-boot-starter",
            List.of(
                    "ceb-core",
                    "ceb-mongo",
                    "ceb-web",
                    "web-middleware",
                    "mongo-embedded",
                    DRIVER,
                    BSON,
                    SERVLET,
                    VALIDATION,
                    SLF4J,
                    SPRING,
                    "io.micrometer.."),
            "ceb-spring-boot-starter-test",
            List.of("ceb-core", "ceb-test", "ceb-spring-boot-starter", SPRING));

    @ParameterizedTest
    @MethodSource("dev.junkfood.checks.Library#all")
    void aLibraryUsesOnlyWhatItsArrowsPointAt(Library library) {
        assertThat(ARROWS).containsKey(library.toString());
        List<String> allowed = new ArrayList<>(List.of("java..", "javax..", "org.jspecify..", ""));
        allowed.addAll(library.packages());
        for (String arrow : ARROWS.get(library.toString())) {
            allowed.addAll(ARROWS.containsKey(arrow) ? Library.named(arrow).exports() : List.of(arrow));
        }
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed.toArray(String[]::new))
                .check(library.classes());
    }

    @Test
    void onlySettingsUsesTheYamlParser() {
        confine("utilities", "org.snakeyaml..", "dev.junkfood.settings..");
    }

    @Test
    void onlyMetricsUsesMicrometerWhichIsOptional() {
        confine("ceb-core", "io.micrometer..", "dev.junkfood.ceb.metrics..");
        confine("ceb-core", "dev.junkfood.ceb.metrics..", "dev.junkfood.ceb.metrics..");
    }

    private static void confine(String library, String used, String user) {
        noClasses()
                .that()
                .resideOutsideOfPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(Library.named(library).classes());
    }
}
