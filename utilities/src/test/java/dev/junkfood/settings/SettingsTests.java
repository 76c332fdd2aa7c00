package dev.junkfood.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTests {
    @TempDir
    Path config;

    private Settings.Builder files(String base, String production) throws IOException {
        Files.writeString(config.resolve("settings.yml"), base);
        Files.writeString(config.resolve("settings_production.yml"), production);
        return Settings.builder()
                .folder(config)
                .environment("production")
                .variables(Map.of())
                .properties(Map.of());
    }

    private Settings yaml(String text) throws IOException {
        return files(text, "").load();
    }

    @Test
    void theEnvironmentsFileIsMergedDeeplyAndReplacesLists() throws IOException {
        files(
                "mail:\n  host: localhost\n  port: 25\nreserved: [admin, root]",
                "mail:\n  host: smtp.example.com\nreserved: [admin]");

        // snippet: settings-load
        Settings settings = Settings.load(config, "production");
        String host = settings.getString("mail.host");
        int port = settings.getSection("mail").getInt("port", 587);
        Duration timeout = settings.getDuration("mail.timeout", Duration.ofSeconds(10));
        List<String> reserved = settings.getList("reserved");
        // end snippet

        assertThat(List.of(host, port, timeout, reserved))
                .containsExactly("smtp.example.com", 25, Duration.ofSeconds(10), List.of("admin"));
        assertThat(settings.has("reserved.1")).isFalse();
        assertThat(settings.toString()).isEqualTo("Settings[production, [mail, reserved]]");
    }

    @Test
    void propertiesBeatVariablesWhichBeatFiles() throws IOException {
        Settings settings = files("a: {b: file, c: file, d-e: file}\nlist: [x]\nservers: [{host: h}]", "")
                .variables(Map.of("A_B", "var", "A_D_E", "var", "LIST", "p, q", "SERVERS_0_HOST", "i", "NEW", "n"))
                .properties(Map.of("a.b", "property"))
                .load();

        assertThat(Stream.of("b", "c", "d-e").map(settings.getSection("a")::getString))
                .containsExactly("property", "file", "var");
        assertThat(settings.getList("list")).containsExactly("p", "q");
        assertThat(settings.getSections("servers").get(0).getString("host")).isEqualTo("i");
        assertThatThrownBy(() -> settings.getInt("new")).hasMessageStartingWith("Environment variable NEW: \"new\"");
    }

    @Test
    void theRealSystemPropertiesAreReadOnceAndThoseOfTheJvmAndShellAreNotSettings() throws IOException {
        files("path: /srv\nuser: {name: shop}\nsnapshot: file", "");
        System.setProperty("snapshot", "property");
        Settings settings = Settings.load(config, "test");
        System.clearProperty("snapshot");

        assertThat(Stream.of("path", "user.name", "snapshot").map(settings::getString))
                .containsExactly("/srv", "shop", "property");
    }

    @Test
    void aPrefixLimitsTheOverrides() throws IOException {
        Settings settings = files("a: 1\nb: 1", "")
                .overridePrefix("shop")
                .variables(Map.of("A", "2", "SHOP_B", "3"))
                .load();

        assertThat(Stream.of("a", "b").map(settings::getInt)).containsExactly(1, 3);
    }

    @Test
    void missingAndEmptyFilesGiveNoSettings() throws IOException {
        assertThat(Settings.load(config.resolve("absent"), "test").keys()).isEmpty();
        assertThat(files("", "---\n# nothing yet\n").load().keys()).isEmpty();
        assertThatThrownBy(() -> yaml("").getString("mail.host"))
                .hasMessageMatching("\"mail.host\" is not set. Add it to .*settings.yml, or set MAIL_HOST.");
    }

    @Test
    void aFolderWinsOverTheClasspathBeforeIt() throws IOException {
        files("a: jar\nb: jar", "c: jar");
        Path outside = Files.createDirectory(config.resolve("outside"));
        Files.writeString(outside.resolve("settings.yaml"), "b: folder");
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {config.getParent().toUri().toURL()})) {
            Settings settings = Settings.builder()
                    .classpath("/" + config.getFileName() + "/", loader)
                    .folder(outside)
                    .variables(Map.of("APP_ENV", "production"))
                    .load();

            assertThat(Stream.of("a", "b", "c").map(settings::getString)).containsExactly("jar", "folder", "jar");
        }
    }

    @Test
    void thereIsOneSharedInstance() {
        assertThat(Settings.shared()).isSameAs(Settings.shared());
        assertThat(Settings.shared().getString("greeting")).isEqualTo("from the classpath");
        assertThatThrownBy(() -> Settings.share(Settings.load(config, "test")))
                .isInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NO", "010", "1.10", "1e3", "0x1F", "12:30", "2026-03-04", "on", "${HOME}", "Grüße"})
    void aValueReadsAsItWasTyped(String typed) throws IOException {
        assertThat(yaml("country: " + typed).getString("country")).isEqualTo(typed);
    }

    @Test
    void gettersConvertExactlyOrNameTheKeyFileAndLine() throws IOException {
        Settings settings =
                yaml("mail:\n  port: smtp\nn: 010\nbig: 9_000_000_000\nprice: 1.10\nflag: Yes\nwait: 5m\nnone:");

        assertThat(settings.getInt("n")).isEqualTo(10);
        assertThat(settings.getLong("big")).isEqualTo(9_000_000_000L);
        assertThat(settings.getDecimal("price")).isEqualTo(new BigDecimal("1.10"));
        assertThat(settings.getDouble("price")).isEqualTo(1.1);
        assertThat(settings.getBoolean("flag")).isTrue();
        assertThat(settings.getDuration("wait")).hasMinutes(5);
        assertThat(settings.getString("none", "fallback")).isEqualTo("fallback");
        assertThatThrownBy(() -> settings.getSection("mail").getInt("port", 25))
                .hasMessage(config.resolve("settings.yml")
                        + ", line 2: \"mail.port\" is \"smtp\", which is not a whole number.");
        assertThatThrownBy(() -> settings.getInt("big")).hasMessageContainingAll("line 4", "out of range");
        assertThatThrownBy(() -> settings.getInt("price")).hasMessageContaining("not a whole number");
        assertThatThrownBy(() -> settings.getDuration("n")).hasMessageContaining("not a duration");
        assertThatThrownBy(() -> settings.getString("mail")).hasMessageContaining("is a section");
        assertThatThrownBy(() -> settings.getSection("n")).hasMessageContaining("not a section");
        assertThatThrownBy(() -> settings.getString("none")).hasMessageContaining("line 8: \"none\" has no value");
    }

    @Test
    void mergeKeysAreMergedAndOwnKeysWin() throws IOException {
        Settings settings = yaml(
                "d: &defaults {a: 1, b: 1}\ne: &more {a: 9, c: 3}\nx:\n  b: 2\n  <<: [*defaults, *more]\ny:\n  <<: *defaults\n  a: 4");

        assertThat(Stream.of("x.a", "x.b", "x.c", "y.a", "y.b").map(settings::getInt))
                .containsExactly(1, 2, 3, 4, 1);
    }

    @Test
    void dottedAndNestedKeysAreOneSetting() throws IOException {
        Settings settings = files("mail: {host: a, port: 1}\nlog: {org: INFO, org.eclipse: WARN}", "mail.host: b")
                .load();

        assertThat(settings.getSection("mail").getString("host")).isEqualTo("b");
        assertThat(settings.getSection("mail").keys()).containsExactly("host", "port");
        assertThat(settings.getSection("log").keys()).containsExactly("org", "org.eclipse");
    }

    @Test
    void aNullClearsASectionButABareHeadingKeepsIt() throws IOException {
        Settings settings = files("a: {x: 1}\nb: {x: 1}", "a: ~\nb:\n  # x: 2").load();

        assertThat(settings.has("a")).isFalse();
        assertThat(settings.getInt("b.x")).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void marksEncodingsAndLineEndsReadLikeACleanFile(String charset) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                String text = mark + "text: |\n  Grüße\n  💩\n".replace("\n", end);
                Files.write(config.resolve("settings.yml"), text.getBytes(Charset.forName(charset)));
                assertThat(Settings.load(config, "test").getString("text")).isEqualTo("Grüße\n💩\n");
            }
        }
    }

    @Test
    void anEmojiAtAnyOffsetIsRead() throws IOException {
        for (int length = 1015; length < 1030; length++) {
            String text = "x".repeat(length) + "💩";
            assertThat(yaml("t: " + text).getString("t")).isEqualTo(text);
        }
    }

    @Test
    void aLegacyCodePageIsReportedWithItsLine() throws IOException {
        Files.write(config.resolve("settings.yml"), "a: 1\nb: Grüße".getBytes(ISO_8859_1));

        assertThatThrownBy(() -> Settings.load(config, "test")).hasMessageContainingAll("line 2", "as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a:/\\tb: hunter2                    | line 2: a tab
            a: 1/a: hunter2                     | line 2: "a" is set twice
            a: {b: 1}/a.b: 2                    | line 2: "a.b" is set twice
            a: 1/b: !!java.io.File hunter2      | line 2: settings never construct
            a: 1/b: *hunter2                    | line 2: an alias
            a: &a [*a]                          | line 1: an alias
            a: 1/b: "hunter2                    | line 2: not valid YAML
            a: 1/---/b: 2                       | line 3: a second document
            - a                                 | line 1: expected settings
            a: 1/<<: 2                          | line 2: "<<" takes
            """)
    void aBrokenFileIsReportedWithItsLineAndWithoutItsValues(String text, String message) {
        assertThatThrownBy(() -> yaml(text.replace("/", "\n").replace("\\t", "\t")))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining("settings.yml, " + message)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mail:\n~~host: a",
                "mail:\n  host:~a",
                "mail:\n  host:~a\n  port: 1",
                "mail:\n  -~a",
                "a: 1\nb:~2\nc: 3"
            })
    void aNoBreakSpaceInPlaceOfYamlsOwnIsReportedButOneInAValueIsKept(String text) throws IOException {
        assertThatThrownBy(() -> yaml(text.replace('~', '\u00a0'))).hasMessageContaining("line 2: a no-break");
        assertThat(yaml("size: 5\u00a0kg").getString("size")).isEqualTo("5\u00a0kg");
    }

    @Test
    void aliasesDepthAndSizeAreBounded() {
        StringBuilder laughs = new StringBuilder("a0: &a0 [x]\n");
        for (int i = 1; i < 30; i++) {
            laughs.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(9) + "]\n");
        }

        assertThatThrownBy(() -> yaml(laughs.toString())).hasMessageContaining("aliases expanded");
        assertThatThrownBy(() -> yaml("a: " + "[".repeat(5000))).hasMessageContaining("nested more than 64");
        assertThatThrownBy(() -> yaml("#".repeat(1 << 21))).hasMessageContaining("larger than 1 MiB");
        assertThatThrownBy(() -> Settings.load(config, "../x")).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            r: [a, b]    | R=y,z       |         | y z
            r: [a, b, c] | R=y         |         | y
            r: [a, b]    | R=          |         | ''
            r: [a, b]    | R_1=z;R_2=w |         | a z w
            r: [a, b]    | R=y,z;R_0=x |         | x z
            r: [a, b]    | R_0=x;R_2=w | r=y,,z  | y z
            r: [a, b]    | R=y,z       | r.1=p   | y p
            r: a, b      |             |         | a b
            r: a, b      | R_1=z       |         | a z
            r:           | R_0=x;R_1=y |         | x y
            other: 1     |             | r.0=p   | p
            """)
    void aListAndItsItemsAgree(String file, String variables, String properties, String items) throws IOException {
        Settings settings = files(file, "")
                .variables(pairs(variables))
                .properties(pairs(properties))
                .load();
        List<String> expected = items.isEmpty() ? List.of() : List.of(items.split(" "));

        assertThat(settings.has("r")).isTrue();
        assertThat(settings.getList("r")).isEqualTo(expected).isEqualTo(settings.getList("r", List.of("fallback")));
        for (int i = 0; i < expected.size(); i++) {
            assertThat(settings.getString("r." + i)).isEqualTo(expected.get(i));
        }
        assertThat(settings.has("r." + expected.size())).isFalse();
    }

    private static Map<String, String> pairs(String text) {
        return Stream.ofNullable(text)
                .flatMap(all -> Stream.of(all.split(";")))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    @Test
    void aListOfSectionsAndItsKeysAgree() throws IOException {
        Settings.Builder files = files("servers: [{host: h}, {host: i}]", "");

        Settings longer = files.variables(Map.of("SERVERS_2_HOST", "j")).load();
        assertThat(longer.getSections("servers"))
                .map(server -> server.getString("host"))
                .containsExactly("h", "i", "j");

        Settings replaced = files.variables(Map.of("SERVERS", "x")).load();
        assertThat(Stream.of("servers.0.host", "servers.1", "servers.1.host")).noneMatch(replaced::has);
        assertThat(replaced.getSection("servers.1").keys()).isEmpty();
        assertThatThrownBy(() -> replaced.getSection("servers.0")).hasMessageContainingAll("SERVERS", "not a section");
    }

    @Test
    void keysHasANameThatTheFileLeftEmptyOnceAnOverrideSetsIt() throws IOException {
        Settings settings = files("a:\nb:", "").variables(Map.of("B", "1")).load();

        assertThat(settings.keys()).containsExactly("b");
    }

    @Test
    void aVariableNamedLikeASectionDoesNotHideIt() throws IOException {
        Settings settings = files("errors: {404: gone}", "")
                .variables(Map.of("ERRORS", "x"))
                .load();

        assertThat(settings.getSection("errors").getString("404")).isEqualTo("gone");
    }
}
