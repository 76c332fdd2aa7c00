package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static dev.junkfood.ceb.internal.binding.Samples.stored;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonPOJOBuilder;

class BuildersTest {
    private static final String LOMBOK = """
            import java.util.*;
            import lombok.*;
            import lombok.experimental.SuperBuilder;

            @Value @Builder class Plain {
                String name;
                @Builder.Default int size = 7;
                @Singular List<String> tags;
            }
            @Getter @SuperBuilder @EqualsAndHashCode class Parent {
                private final String name;
            }
            @Getter @SuperBuilder @EqualsAndHashCode(callSuper = true) class Child extends Parent {
                @Builder.Default private final int size = 7;
                private final List<String> tags;
            }
            @Value @Builder(builderClassName = "Maker", setterPrefix = "with")
            @tools.jackson.databind.annotation.JsonDeserialize(builder = Named.Maker.class) class Named {
                @NonNull String name;
                @Builder.Default int size = 7;
                List<String> tags;
            }
            @Data class Bean {
                private String name;
                private int size = 7;
                private List<String> tags;
            }
            """;

    @JsonDeserialize(builder = Parcel.Packer.class)
    static final class Parcel {
        private final String label;
        private final int grams;

        private Parcel(Packer packer) {
            label = packer.label;
            grams = packer.grams;
        }

        @Override
        public String toString() {
            return label + grams;
        }

        @JsonPOJOBuilder(withPrefix = "having", buildMethodName = "pack")
        static final class Packer {
            private String label;
            private int grams = 100;

            Packer havingLabel(String text) {
                label = requireNonNull(text);
                return this;
            }

            Packer havingGrams(int weight) {
                if (weight < 1) {
                    throw new IllegalArgumentException("must weigh something");
                }
                grams = weight;
                return this;
            }

            Parcel pack() {
                return new Parcel(this);
            }
        }
    }

    @Test
    void aBuilderKeepsItsDefaultsAndItsRefusalsAreViolations() {
        assertThat(stored(bound(Parcel.class, Map.of("label", "a")))).isEqualTo("{'label':'a','grams':100}");
        assertThat(stored(bound(Parcel.class, Map.of("grams", "5")))).isEqualTo("{'label':null,'grams':5}");
        assertThat(faults(Parcel.class, Map.of("grams", "0"))).containsExactly(": must weigh something");
    }

    @Test
    void lomboksClassesComeBackEqualWithTheirDefaults(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Shapes.java"), LOMBOK);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-g",
                                "-processor",
                                "lombok.launch.AnnotationProcessorHider$AnnotationProcessor",
                                source.toString()))
                .isZero();

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            for (String name : List.of("Plain", "Child", "Named", "Bean")) {
                assertThat(stored(bound(loader.loadClass(name), Map.of("name", "a", "tags", "t"))))
                        .as(name)
                        .isEqualTo("{'name':'a','size':7,'tags':['t']}");
            }
        }
    }

    public static class GettersOnly {
        private String name;
        private final List<String> tags = new ArrayList<>();

        public String getName() {
            return name;
        }

        public List<String> getTags() {
            return tags;
        }
    }

    @Test
    void aFieldWithOnlyAGetterIsSetDirectly() {
        assertThat(stored(bound(GettersOnly.class, Map.of("name", "a", "tags", "t"))))
                .isEqualTo("{'name':'a','tags':['t']}");
    }
}
