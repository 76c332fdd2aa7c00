package dev.junkfood.checks;

import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.core.domain.JavaModifier.SYNTHETIC;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PublicApiTest {
    @ParameterizedTest
    @MethodSource("dev.junkfood.checks.Library#all")
    void noPublicSignatureMentionsAnUnexportedType(Library library) {
        List<String> exports = List.copyOf(library.exports());
        List<String> hidden = unexported();
        List<String> leaks = new ArrayList<>();
        for (JavaClass type : library.classes()) {
            if (exports.contains(type.getPackageName()) && isReachable(type)) {
                mentionedBy(type)
                        .filter(used -> hidden.contains(used.getPackageName()))
                        .forEach(used -> leaks.add(type.getName() + " shows " + used.getName()));
            }
        }
        assertThat(leaks).isEmpty();
        assertThat(exports).noneMatch(name -> name.contains(".internal"));
    }

    @Test
    void theApiComparisonLeavesOutExactlyTheUnexportedPackages() {
        List<String> excludes = inPom("pom.xml", "<exclude>([a-z.*]+)</exclude>").stream()
                .map(name -> name.replace(".", "\\.").replace("*", ".*") + "(\\..*)?")
                .toList();
        assertThat(Library.all().stream()
                        .flatMap(library -> library.packages().stream())
                        .filter(name -> name.startsWith("dev.junkfood"))
                        .filter(name -> excludes.stream().anyMatch(name::matches)))
                .containsExactlyInAnyOrderElementsOf(unexported());
    }

    @Test
    void theBomListsEveryLibraryAtTheProjectsVersion() {
        assertThat(inPom("junkfood-bom/pom.xml", "<dependency>\\s*<groupId>.*\\s*<artifactId>(.*?)<"))
                .containsExactlyInAnyOrderElementsOf(
                        Library.all().stream().map(Library::toString).toList());
        assertThat(inPom("junkfood-bom/pom.xml", "<version>(.*?)<").get(0))
                .isEqualTo(inPom("pom.xml", "<version>(.*?)<").get(0));
    }

    @Test
    void onlyTheLibrariesAreInstalled() {
        assertThat(Project.files(Project.ROOT, "pom.xml").stream()
                        .filter(pom -> !Project.read(pom).contains("<maven.install.skip>true<"))
                        .map(pom -> Project.name(pom.getParent())))
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                Stream.of("", "junkfood-bom"),
                                Library.all().stream().map(Library::toString))
                        .toList());
    }

    private static List<String> unexported() {
        return Library.all().stream()
                .flatMap(library -> library.packages().stream()
                        .filter(name -> name.startsWith("dev.junkfood"))
                        .filter(name -> !library.exports().contains(name)))
                .toList();
    }

    private static List<String> inPom(String pom, String pattern) {
        return Pattern.compile(pattern)
                .matcher(Project.read(Project.ROOT.resolve(pom)))
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    private static Stream<JavaClass> mentionedBy(JavaClass type) {
        List<JavaType> types = new ArrayList<>(type.getInterfaces());
        type.getSuperclass().ifPresent(types::add);
        types.addAll(type.getTypeParameters());
        for (JavaMember member : type.getAllMembers()) {
            if (isVisible(member)) {
                types.addAll(member.getAllInvolvedRawTypes());
                if (member instanceof JavaCodeUnit code) {
                    types.addAll(code.getExceptionTypes());
                }
            }
        }
        return types.stream().flatMap(used -> used.getAllInvolvedRawTypes().stream());
    }

    private static boolean isReachable(JavaClass type) {
        return isVisible(type)
                && type.getEnclosingClass().map(PublicApiTest::isReachable).orElse(true);
    }

    private static boolean isVisible(HasModifiers item) {
        return !item.getModifiers().contains(SYNTHETIC)
                && (item.getModifiers().contains(PUBLIC) || item.getModifiers().contains(PROTECTED));
    }
}
