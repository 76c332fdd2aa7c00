package dev.junkfood.ceb.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterNamesTest {
    /** Parameters of one type out of the fields' order, wide ones, and every usual kind of constant. */
    private static final String SOURCE = """
            class Base {
                public final String pin;

                Base(@dev.junkfood.ceb.binding.Sensitive String pin) {
                    this.pin = pin;
                }
            }

            public class Parcel extends Base implements Cloneable {
                static final long BIG = 1L << 40;
                static final double HALF = 0.5;
                public final String from;
                public final String to;
                public final long grams;

                public Parcel(String to, long grams, String pin, String from) {
                    super(pin);
                    java.util.function.Supplier<String> sender = () -> from + "";
                    try {
                        String local = sender.get();
                    } catch (RuntimeException ignored) {
                    }
                    this.from = from;
                    this.to = to;
                    this.grams = grams;
                }
            }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"-g", "-parameters"})
    void finalFieldsBindByNameAndKeepTheirMarks(String flag) throws Exception {
        try (URLClassLoader loader = compiledWith(flag)) {
            assertThat(stored(loader.loadClass("Parcel"), Map.of("from", "A", "to", "B", "grams", "7", "pin", "1234")))
                    .containsExactly(
                            entry("pin", ObjectCodec.REDACTED),
                            entry("from", "A"),
                            entry("to", "B"),
                            entry("grams", 7L));
        }
    }

    @Test
    void aClassWithNoNamesIsRefusedAndNeverGuessedAt() throws Exception {
        try (URLClassLoader loader = compiledWith("-g:none")) {
            Class<?> type = loader.loadClass("Parcel");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> stored(type, Map.of()))
                    .withMessageContainingAll("Parcel", "-g", "-parameters");
        }
    }

    private static <T> Map<String, Object> stored(Class<T> type, Map<String, ?> params) {
        MessageMapper<T> shape = Samples.BINDER.shape(type);
        return shape.data(shape.bind(params).message());
    }

    private URLClassLoader compiledWith(String flag) throws IOException {
        Path source = Files.writeString(folder.resolve("Parcel.java"), SOURCE);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, flag, "-proc:none", source.toString()))
                .isZero();
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Sensitive.class.getClassLoader());
    }
}
