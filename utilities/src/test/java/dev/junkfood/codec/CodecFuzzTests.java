package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever the bytes, arrays and streams agree, a strict decoder takes only what its encoder writes, and a data URI
 * survives being written. To fuzz for real: {@code JAZZER_FUZZ=1 mvn -pl utilities test -Dtest='CodecFuzzTests#anyBytes*'}.
 */
class CodecFuzzTests {
    private static final List<String> SAMPLES = List.of(
            "MZXW6YTBMZXW6YTBOI======",
            "mzxw-6ytb 01",
            "Zm9v".repeat(25) + "+/8=",
            "Zm9vYmFy-_8",
            "Zm9v\r\nYg==",
            "ca:fe ba be",
            "data:image/png;a=\"b\\\"c\";charset=x;base64,Zm%39v Yg==#f",
            "data:text/plain;charset=UTF-8,Gr%C3%BC%C3%9Fe",
            "<?xml?><!-- --><!DOCTYPE svg []><svg/>");

    private record Strict(Decoder decoder, Encoder encoder, Decoder forgiving) {}

    private static final List<Strict> STRICT = List.of(
            new Strict(Base32.strictDecoder(), Base32.encoder(), Base32.decoder()),
            new Strict(Base64.strictDecoder(), Base64.encoder(), Base64.decoder()),
            new Strict(
                    Base64.strictDecoder().urlSafe().withoutPadding(),
                    Base64.encoder().urlSafe().withoutPadding(),
                    Base64.decoder()));

    static Stream<byte[]> samples() {
        return SAMPLES.stream().map(sample -> sample.getBytes(UTF_8));
    }

    @MethodSource("samples")
    @FuzzTest(maxDuration = "60s")
    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    void anyBytesAreDecodedOrRefused(byte[] input) throws IOException {
        if (input != null) {
            decodeEveryWay(input);
        }
    }

    @Test
    void seededMutationsOfGoodInputAreDecodedOrRefused() throws IOException {
        Random random = new Random(20261221);
        byte[] syntax = "AQg7=-_+/ \n%,;\"\\#?".getBytes(UTF_8);
        int accepted = 0;
        for (int round = 0; round < 3000; round++) {
            byte[] input = SAMPLES.get(round % SAMPLES.size()).getBytes(UTF_8);
            for (int edits = random.nextInt(3); edits > 0; edits--) {
                input[random.nextInt(input.length)] =
                        random.nextInt(5) == 0 ? (byte) random.nextInt(256) : syntax[random.nextInt(syntax.length)];
            }
            accepted +=
                    decodeEveryWay(random.nextInt(4) == 0 ? Arrays.copyOf(input, random.nextInt(input.length)) : input);
        }
        assertThat(accepted).isBetween(1000, 6000);
    }

    private static int decodeEveryWay(byte[] input) throws IOException {
        int accepted = decode(Hex.decoder(), input).isPresent() ? 1 : 0;
        for (Strict strict : STRICT) {
            Optional<byte[]> forgiven = decode(strict.forgiving(), input);
            Optional<byte[]> exact = decode(strict.decoder(), input);
            boolean canonical =
                    forgiven.isPresent() && Arrays.equals(strict.encoder().encodeToBytes(forgiven.get()), input);
            assertThat(exact.orElse(null)).isEqualTo(canonical ? forgiven.get() : null);
            assertThat(strict.decoder().decode(strict.encoder().encode(input))).isEqualTo(input);
            accepted += canonical ? 1 : 0;
        }
        assertThat(DataUri.parse(DataUri.of(input).toString()).bytes()).isEqualTo(input);
        return accepted + parse(new String(input, UTF_8));
    }

    private static Optional<byte[]> decode(Decoder decoder, byte[] input) throws IOException {
        Random pieces = new Random(Arrays.hashCode(input));
        byte[] bytes;
        try {
            bytes = decoder.decode(input);
        } catch (DecodingException e) {
            assertThat(e.offset()).isBetween(0L, (long) input.length);
            assertThatThrownBy(() -> Streams.decode(decoder, input, pieces))
                    .isInstanceOf(IOException.class)
                    .hasMessage(e.getMessage());
            return Optional.empty();
        }
        assertThat(Streams.decode(decoder, input, pieces)).isEqualTo(bytes);
        return Optional.of(bytes);
    }

    private static int parse(String text) {
        DataUri uri;
        try {
            uri = DataUri.parse(text);
        } catch (DecodingException e) {
            assertThat(e.offset()).isBetween(0L, (long) text.length());
            return 0;
        }
        DataUri again = DataUri.parse(uri.toString());
        assertThat(again.bytes()).isEqualTo(uri.bytes());
        // After a "?" a URL escapes quotes, so such a parameter has no spelling that reads back the same.
        if (!uri.mediaType().contains("?")) {
            assertThat(again.mediaType()).isEqualTo(uri.mediaType());
        }
        return 1;
    }
}
