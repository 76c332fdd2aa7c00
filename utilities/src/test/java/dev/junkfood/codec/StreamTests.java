package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamTests {
    @TempDir
    Path folder;

    @Test
    void aFileGoesThroughBothStreams() throws IOException {
        Path source = Files.writeString(folder.resolve("source"), "foobar");
        Path encoded = folder.resolve("encoded");
        Path copy = folder.resolve("copy");
        // snippet: codec-streams
        try (OutputStream out = Base32.encoder().wrap(Files.newOutputStream(encoded))) {
            Files.copy(source, out);
        }
        try (InputStream in = Base32.decoder().wrap(Files.newInputStream(encoded))) {
            Files.copy(in, copy);
        }
        // end snippet

        assertThat(encoded).hasContent("MZXW6YTBOI======");
        assertThat(copy).hasContent("foobar");
    }

    @Test
    void anUnpaddedStreamThatEndsMidGroupDeliversItsLastBytes() {
        assertThat(Base32.decoder().wrap(ascii("MZXW6YTBOI"))).hasContent("foobar");
        assertThat(Base64.decoder().wrap(ascii("Zm9vYmE"))).hasContent("fooba");
    }

    @Test
    void anErrorIsAnIoExceptionWithTheOffsetInTheWholeStreamAndItStays() {
        InputStream in = Base64.decoder().wrap(ascii("A".repeat(20_000) + "*AAA"));

        assertThatThrownBy(in::readAllBytes)
                .isInstanceOf(IOException.class)
                .hasMessageContaining("offset 20000")
                .hasCauseInstanceOf(DecodingException.class);
        assertThatThrownBy(in::read).hasMessageContaining("offset 20000");
    }

    @Test
    void flushingWritesWholeGroupsAndClosingWritesTheRestOnce() throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        OutputStream out = Base64.encoder().wrap(text);
        out.write("foob".getBytes(US_ASCII));
        out.flush();
        assertThat(text.toString(US_ASCII)).isEqualTo("Zm9v");

        out.close();
        out.close();
        assertThat(text.toString(US_ASCII)).isEqualTo("Zm9vYg==");
        assertThatThrownBy(() -> out.write(0)).hasMessageContaining("closed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"base32", "base64"})
    void aGigabyteStreamsThroughA32MegabyteHeap(String codec) throws Exception {
        Path log = folder.resolve("log");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java,
                        "-Xmx32m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Gigabyte.class.getName(),
                        codec)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(log).content().contains("1073741824 bytes, same checksum: true");
        } finally {
            process.destroyForcibly();
        }
    }

    private static InputStream ascii(String text) {
        return new ByteArrayInputStream(text.getBytes(US_ASCII));
    }

    /** One encoding stream feeds one decoding stream, a block at a time. */
    static final class Gigabyte {
        private Gigabyte() {}

        public static void main(String[] args) throws IOException {
            boolean base32 = args[0].equals("base32");
            byte[] block = new byte[1 << 16];
            new Random(1).nextBytes(block);
            CRC32 sent = new CRC32();
            CRC32 received = new CRC32();
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            OutputStream out = new CheckedOutputStream((base32 ? Base32.encoder() : Base64.encoder()).wrap(text), sent);
            InputStream source = new ByteArrayInputStream(new byte[0]) {
                private int blocks;

                @Override
                public synchronized int read(byte[] target, int offset, int length) {
                    if (pos == count && blocks < 1 << 14) {
                        refill(++blocks == 1 << 14);
                    }
                    return super.read(target, offset, length);
                }

                private void refill(boolean last) {
                    try {
                        out.write(block);
                        if (last) {
                            out.close();
                        }
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    buf = text.toByteArray();
                    pos = 0;
                    count = buf.length;
                    text.reset();
                }
            };
            long size = (base32 ? Base32.decoder() : Base64.decoder())
                    .wrap(source)
                    .transferTo(new CheckedOutputStream(OutputStream.nullOutputStream(), received));
            System.out.println(size + " bytes, same checksum: " + (sent.getValue() == received.getValue()));
        }
    }
}
