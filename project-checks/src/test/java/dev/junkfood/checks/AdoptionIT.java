package dev.junkfood.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Follows the README and the tutorial to the letter: their files and their command lines are taken from the pages. */
class AdoptionIT {
    private static final String VERSION = System.getProperty("junkfood.version");
    private static final Page README = Page.of(Project.ROOT.resolve("README.md"));
    private static final String MODULE_INFO = "demo/src/main/java/module-info.java";
    private static final List<String> KINDS = List.of(".jar", "-sources.jar", "-javadoc.jar");

    private static Newcomer withThisBuild;
    private static Newcomer withAClone;

    @BeforeAll
    static void install(@TempDir Path one, @TempDir Path other) throws Exception {
        withThisBuild = new Newcomer(one);
        place(Project.ROOT.resolve("pom.xml"), "junkfood-parent", ".pom");
        place(Project.ROOT.resolve("junkfood-bom/pom.xml"), "junkfood-bom", ".pom");
        for (Library library : Library.all()) {
            place(library.folder().resolve("pom.xml"), library.toString(), ".pom");
            for (String kind : KINDS) {
                place(library.folder().resolve("target/" + library + "-" + VERSION + kind), library.toString(), kind);
            }
        }

        withAClone = new Newcomer(other);
        // The working tree is committed to a repository of its own, so that the clone has uncommitted work too.
        withAClone.run(".", """
                git init -q --bare origin.git
                git='git --git-dir=origin.git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false'
                $git --work-tree='%1$s' add -A
                $git --work-tree='%1$s' commit -qm snapshot
                git clone -q "file://$PWD/origin.git" junkfood
                """.formatted(Project.ROOT));
        withAClone.run("junkfood", block("sh", "mvn -q install"));
    }

    @AfterAll
    static void leave() throws IOException {
        withThisBuild.leave();
        withAClone.leave();
    }

    @Test
    void theFirstProgramRunsOnThisBuildsJars() throws Exception {
        followTheReadme(withThisBuild);

        withThisBuild.write(MODULE_INFO, block("java", "module demo").replace("opens demo;", ""));
        Newcomer.Ran closed = withThisBuild.attempt("demo", block("sh", "java -p"));
        assertThat(closed.status()).isNotZero();
        assertThat(closed.err()).contains("WidgetCreate", "Add \"opens demo;\" to the module-info.java of demo");
    }

    @Test
    void theFirstProgramRunsOnWhatACloneInstalls() throws Exception {
        followTheReadme(withAClone);
    }

    @Test
    void aCloneElsewhereInstallsTheSameFilesByteForByte() {
        List<Path> ours = artifacts(withThisBuild);
        assertThat(artifacts(withAClone)).isNotEmpty().isEqualTo(ours);
        assertThat(ours)
                .filteredOn(file -> differ(
                        withThisBuild.installed().resolve(file),
                        withAClone.installed().resolve(file)))
                .isEmpty();
    }

    @Test
    void aLibraryBringsInNoServerNoLoggingBackendAndNothingElseUnasked() throws Exception {
        List<String> core = List.of(
                "ceb-core",
                "jspecify",
                "slf4j-api",
                "jackson-core",
                "jackson-databind",
                "jackson-annotations",
                "hibernate-validator",
                "jakarta.validation-api",
                "jboss-logging",
                "hibernate-accessor",
                "classmate",
                "expressly",
                "jakarta.el-api");
        assertThat(broughtInBy("ceb-core")).isSubsetOf(core).contains("ceb-core");
        assertThat(broughtInBy("ceb-mongo"))
                .filteredOn(name -> !core.contains(name))
                .containsOnly("ceb-mongo", "mongodb-driver-sync", "mongodb-driver-core", "bson", "bson-record-codec");
        assertThat(broughtInBy("web-middleware"))
                .containsOnly("web-middleware", "jspecify", "slf4j-api", "jackson-core");
    }

    @Test
    void theTutorialRunsAsItIsWritten() throws Exception {
        try (Tutorial tutorial = new Tutorial(withAClone, block("sh", "mvn -q install"))) {
            assertThat(tutorial.follow()).isEqualTo(12);
        }
    }

    @ParameterizedTest
    @CsvSource({"spring-boot3.version, spring.data.mongodb.uri", "spring-boot.version, spring.mongodb.uri"})
    void anApplicationWithOnlyTheStarterStoresAnEventThroughAnInjectedHandler(String boot, String property)
            throws Exception {
        withAClone.write(boot + "/pom.xml", bootFile("only-starter.xml", boot));
        withAClone.write(boot + "/src/main/java/app/App.java", bootFile("App.java", boot));
        try (EmbeddedMongo server = EmbeddedMongo.inMemory();
                MongoClient client = MongoClients.create(server.uri())) {
            List<String> printed = withAClone.run(
                    boot,
                    "mvn -q package -Dmaven.test.skip; java -XX:TieredStopAtLevel=1 -jar target/app-1.jar --%s=%s/app"
                            .formatted(property, server.uri()));

            assertThat(String.join("\n", printed))
                    .contains("(v" + System.getProperty(boot) + ")", "A is too short", "performed: greet")
                    .doesNotContain("WARN", "ERROR");
            assertThat(client.getDatabase("app").getCollection("events").find())
                    .singleElement()
                    .satisfies(event -> assertThat(event.toJson()).contains("greeted", "Hello, Ann"));
        }
    }

    @Test
    void theStartersOwnTestsPassOnSpringBoot3() throws Exception {
        withAClone.write("boot3/pom.xml", bootFile("tests.xml", "spring-boot3.version"));

        List<String> printed = withAClone.run("boot3", """
        mkdir src
        for module in ../junkfood/ceb-spring-boot-starter*; do cp -R "$module/src/test" src; done
        mvn -B test -DargLine='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
        """);

        assertThat(printed)
                .anyMatch(line -> line.matches(".*Tests run: [1-9].*BankTest"))
                .anyMatch(line -> line.matches(".*Tests run: [1-9].*SliceTest"));
    }

    private static String bootFile(String name, String boot) {
        return Project.read(Path.of("src/test/resources/boot", name))
                .replace("BOOT_VERSION", System.getProperty(boot))
                .replace("JUNKFOOD_VERSION", VERSION);
    }

    private static void followTheReadme(Newcomer user) throws Exception {
        user.write("demo/pom.xml", block("xml", "<project"));
        user.write("demo/src/main/java/demo/Main.java", block("java", "class Main"));
        List<String> promised = block("text", "performed").lines().toList();
        assertThat(user.run("demo", block("sh", "java -cp"))).isEqualTo(promised);

        user.write(MODULE_INFO, block("java", "module demo"));
        assertThat(user.run("demo", block("sh", "java -p")))
                .startsWith(promised.toArray(String[]::new))
                .endsWith("2 widget_created {name=Sprocket, color=red}");
    }

    private static List<String> broughtInBy(String library) throws Exception {
        String only =
                "<dependencies><dependency><groupId>dev.junkfood</groupId><artifactId>%s</artifactId></dependency></dependencies>";
        withThisBuild.write(
                library + "/pom.xml",
                block("xml", "<project")
                        .replaceFirst("(?s)(?<=</dependencyManagement>).*</dependencies>", only.formatted(library)));
        return withThisBuild.run(
                library,
                "mvn -q dependency:copy-dependencies -Dmdep.stripVersion; basename -s .jar target/dependency/*");
    }

    private static String block(String language, String holding) {
        return README.blocks().stream()
                .filter(block ->
                        block.language().equals(language) && block.code().contains(holding))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The README has no " + language + " block with " + holding))
                .code();
    }

    private static void place(Path file, String artifact, String kind) throws IOException {
        Path folder = Files.createDirectories(withThisBuild.installed().resolve(artifact + "/" + VERSION));
        Files.copy(file, folder.resolve(artifact + "-" + VERSION + kind));
    }

    private static List<Path> artifacts(Newcomer user) {
        return Project.files(user.installed(), "").stream()
                .filter(file -> file.toString().matches(".*\\.(jar|pom)"))
                .map(user.installed()::relativize)
                .toList();
    }

    private static boolean differ(Path one, Path other) {
        try {
            return Files.mismatch(one, other) >= 0;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
