package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.io.BaseEncoding;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded comparisons with the JDK, Guava and commons-codec. */
class PeerPropertyTests {
    private final Random random = new Random(4648);

    private List<byte[]> inputs() {
        return IntStream.range(0, 240)
                .mapToObj(round -> {
                    byte[] bytes = new byte[round < 200 ? round : random.nextInt(40_000)];
                    random.nextBytes(bytes);
                    return bytes;
                })
                .toList();
    }

    private void agree(byte[] bytes, String expected, Encoder encoder, Decoder... decoders) throws IOException {
        assertThat(encoder.encode(bytes)).isEqualTo(expected);
        assertThat(Streams.encode(encoder, bytes, random)).isEqualTo(expected);
        for (Decoder decoder : decoders) {
            assertThat(decoder.decode(expected)).isEqualTo(bytes);
            assertThat(Streams.decode(decoder, expected.getBytes(US_ASCII), random))
                    .isEqualTo(bytes);
        }
    }

    @Test
    void base32AgreesWithGuavaAndCommonsCodec() throws IOException {
        for (byte[] bytes : inputs()) {
            int length = 1 + random.nextInt(90);
            BaseEncoding guava = BaseEncoding.base32();
            String grouped =
                    guava.lowerCase().omitPadding().withSeparator("-", length).encode(bytes);
            Base32.Encoder ours = Base32.encoder().lowerCase().split(Split.DASH, length);

            agree(bytes, guava.encode(bytes), Base32.encoder(), Base32.decoder(), Base32.strictDecoder());
            agree(bytes, new org.apache.commons.codec.binary.Base32().encodeToString(bytes), Base32.encoder());
            agree(bytes, grouped, ours.withoutPadding(), Base32.decoder());
            agree(bytes, grouped + guava.encode(bytes).replaceAll("[^=]+", ""), ours, Base32.decoder());
        }
    }

    @Test
    void base64AgreesWithTheJdkGuavaAndCommonsCodec() throws IOException {
        for (byte[] bytes : inputs()) {
            int length = 1 + random.nextInt(200);
            Base64.Encoder ours = Base64.encoder();

            agree(
                    bytes,
                    java.util.Base64.getEncoder().encodeToString(bytes),
                    ours,
                    Base64.decoder(),
                    Base64.strictDecoder());
            agree(bytes, java.util.Base64.getMimeEncoder().encodeToString(bytes), ours.mime(), Base64.decoder());
            agree(
                    bytes,
                    BaseEncoding.base64Url().withSeparator("\n", length).encode(bytes),
                    ours.urlSafe().lines(length, "\n"),
                    Base64.decoder());
            agree(
                    bytes,
                    org.apache.commons.codec.binary.Base64.encodeBase64URLSafeString(bytes),
                    ours.urlSafe().withoutPadding(),
                    Base64.decoder(),
                    Base64.strictDecoder().urlSafe().withoutPadding());
        }
    }

    @Test
    void hexAgreesWithGuava() throws IOException {
        for (byte[] bytes : inputs()) {
            agree(bytes, BaseEncoding.base16().lowerCase().encode(bytes), Hex.encoder(), Hex.decoder());
        }
    }

    @Test
    void everyForeignByteIsReportedAtItsOffsetInEveryLane() {
        Map.of(
                        Base32.decoder(),
                        "[A-Za-z0-7\r\n\t \\x85\\xA0\\xAD_=-]",
                        Base32.strictDecoder(),
                        "[A-Z2-7=]",
                        Base64.decoder(),
                        "[A-Za-z0-9+/_\r\n\t\f \\x85\\xA0\\xAD=-]",
                        Base64.strictDecoder(),
                        "[A-Za-z0-9+/=]")
                .forEach((decoder, accepted) -> IntStream.range(0, 256)
                        .filter(c -> !Character.toString(c).matches(accepted))
                        .forEach(c -> {
                            for (int at = 250; at < 266; at++) {
                                String text = "A".repeat(at) + (char) c + "7".repeat(511 - at);
                                assertThat(catchThrowableOfType(DecodingException.class, () -> decoder.decode(text))
                                                .offset())
                                        .isEqualTo(at);
                            }
                        }));
    }
}
