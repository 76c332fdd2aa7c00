package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PastedTextTests {
    private static final byte[] PLAIN = "Text that is longer than one group.".getBytes(UTF_8);
    private static final Map<Decoder, String> ENCODED = Map.of(
            Base32.decoder(), Base32.encode(PLAIN),
            Base64.decoder(), Base64.encode(PLAIN),
            Hex.decoder(), Hex.encoder().encode(PLAIN));

    private static void assertFileDecodes(Decoder decoder, byte[] file) throws IOException {
        assertThat(decoder.decode(file)).isEqualTo(PLAIN);
        for (int seed = 0; seed < 20; seed++) {
            assertThat(Streams.decode(decoder, file, new Random(seed))).isEqualTo(PLAIN);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0xFEFF, 0xA0, 0x202F, 0x2009, 0x3000, 0x200B, 0x2060, 0xAD, 0x200E, 0x202A, 0x2028, 0x85})
    void aBlankIsSkippedWhereverItStands(int blank) throws IOException {
        for (var codec : ENCODED.entrySet()) {
            String clean = codec.getValue();
            for (int at = 0; at <= clean.length(); at++) {
                String pasted = clean.substring(0, at) + (char) blank + clean.substring(at);
                assertThat(codec.getKey().decode(pasted)).isEqualTo(PLAIN);
                assertFileDecodes(codec.getKey(), pasted.getBytes(UTF_8));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileWithAByteOrderMarkIsDecoded(String charset) throws IOException {
        for (var codec : ENCODED.entrySet()) {
            assertFileDecodes(codec.getKey(), ("\uFEFF" + codec.getValue() + "\r\n").getBytes(charset));
        }
    }

    @Test
    void aFileReadInTheWrongCharsetOrSavedInLatin1IsDecoded() {
        assertThat(Base64.decodeText(new String("\uFEFFZm9v".getBytes(UTF_8), ISO_8859_1)))
                .isEqualTo("foo");
        assertThat(Base64.decoder().decode("Zm\u00A09v".getBytes(ISO_8859_1)))
                .asString(UTF_8)
                .isEqualTo("foo");
    }

    @Test
    void dashesSeparateExceptInBase64WhereTheyCouldBeData() {
        assertThat(Base32.decodeText("MZXW–6YTB\u2011O\u2212I")).isEqualTo("foobar");
        assertThat(Hex.decode("ca—fe")).isEqualTo(HexFormat.of().parseHex("cafe"));
        assertThatThrownBy(() -> Base64.decode("Zm9v—Zg")).hasMessageContaining("offset 4: the character is not");
    }

    @Test
    void fullWidthCharactersAreReadAsAscii() {
        assertThat(Base32.decodeText("ＭＺＸＷ６")).isEqualTo("foo");
        assertThat(Base64.decoder().decode("Zm9ｖ".getBytes(UTF_8)))
                .asString(UTF_8)
                .isEqualTo("foo");
    }

    @Test
    void anOffsetCountsWhatWasSkipped() {
        assertThatThrownBy(() -> Base64.decode("\uFEFFZm\u200Bü")).hasMessageContaining("offset 4");
        assertThatThrownBy(() -> Base64.decoder().decode("\uFEFFZm\u200Bü".getBytes(UTF_8)))
                .hasMessageContaining("offset 8");
    }

    @ParameterizedTest
    @CsvSource({"5a67efbb,2", "5a67ef5a67,2", "5a67e081a7,2", "ff5a67,0", "fffe5a0067,4"})
    void aBrokenCharacterIsAnError(String hex, int offset) {
        assertThatThrownBy(() -> Base64.decoder().decode(HexFormat.of().parseHex(hex)))
                .hasMessageContaining("offset " + offset + ": the character is not");
    }

    @Test
    void strictDecodersForgiveNoneOfIt() {
        for (Decoder strict : List.of(Base32.strictDecoder(), Base64.strictDecoder())) {
            assertThatThrownBy(() -> strict.decode("\uFEFFMZXW6YTB")).hasMessageContaining("offset 0");
            assertThatThrownBy(() -> strict.decode("\uFEFFMZXW6YTB".getBytes(UTF_8)))
                    .hasMessageContaining("offset 0");
        }
    }

    @Test
    void blanksBeforeADataUriAreSkipped() {
        assertThat(DataUri.parse("\uFEFF\u00A0data:;base64,Zm9v\r\n").text()).isEqualTo("foo");
        assertThatThrownBy(() -> DataUri.parse("\uFEFFdata:;base64,*")).hasMessageContaining("offset 14");
    }
}
