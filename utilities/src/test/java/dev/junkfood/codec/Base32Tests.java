package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Base32Tests {
    @ParameterizedTest
    @CsvSource({
        "'',''",
        "f,MY======",
        "fo,MZXQ====",
        "foo,MZXW6===",
        "foob,MZXW6YQ=",
        "fooba,MZXW6YTB",
        "foobar,MZXW6YTBOI======"
    })
    void theVectorsOfRfc4648GoBothWays(String plain, String encoded) {
        assertThat(Base32.encodeText(plain)).isEqualTo(encoded);
        assertThat(Base32.strictDecoder().decodeText(encoded)).isEqualTo(plain);
    }

    @Test
    void aSpaceOrABadCharacterIsNoticedAnywhereInLongCleanText() {
        byte[] bytes = new byte[1_200];
        new Random(5).nextBytes(bytes);
        String clean = Base32.encode(bytes);

        for (int at = 0; at < clean.length(); at++) {
            long offset = at;
            String spoilt = new StringBuilder(clean).insert(at, '!').toString();
            assertThat(Base32.decode(spoilt.replace('!', ' '))).isEqualTo(bytes);
            assertThatThrownBy(() -> Base32.decode(spoilt))
                    .isInstanceOfSatisfying(
                            DecodingException.class,
                            error -> assertThat(error.offset()).isEqualTo(offset));
        }
    }

    @Test
    void optionsCombine() {
        byte[] bytes = "foobar".getBytes(UTF_8);
        // snippet: base32
        String text = Base32.encode(bytes); // "MZXW6YTBOI======"
        byte[] typed = Base32.decode("mzxw-6ytb oi");
        byte[] exact = Base32.strictDecoder().decode(text);

        Base32.Encoder grouped = Base32.encoder().lowerCase().withoutPadding().split(Split.DASH, 4);
        String code = grouped.encode(bytes); // "mzxw-6ytb-oi"
        // end snippet

        assertThat(typed).isEqualTo(exact).isEqualTo(bytes);
        assertThat(code).isEqualTo("mzxw-6ytb-oi");
    }

    @Test
    void noSeparatorTrailsAndThePaddingStaysOnTheLastGroup() {
        assertThat(Base32.encoder().split(Split.DASH, 10).encodeText("1234567890abcdefghijklmnopqrstuvwxyz"))
                .isEqualTo("GEZDGNBVGY-3TQOJQMFRG-GZDFMZTWQ2-LKNNWG23TP-OBYXE43UOV-3HO6DZPI======");
        assertThat(Base32.encoder().split(Split.SPACE, 4).encodeText("fooba")).isEqualTo("MZXW 6YTB");
        assertThat(Base32.encoder().split(Split.UNDERSCORE, 5).encodeText("foobar"))
                .isEqualTo("MZXW6_YTBOI======");
        assertThat(Base32.encoder().split(Split.NEWLINE).encode(new byte[50])).isEqualTo("A".repeat(79) + "\nA");
        assertThatThrownBy(() -> Base32.encoder().split(Split.DASH, 0)).hasMessageContaining("at least 1");
    }

    @Test
    void lookAlikesAndSeparatorsAreForgiven() {
        assertThat(Base32.decodeText("\tMzXw_6ytb\r\n01 ==\n")).isEqualTo("foobar");
    }

    @ParameterizedTest
    @CsvSource({
        "M,''",
        "MZX,f",
        "MZXW6Y,foo",
        "MZ======,f",
        "M=======,''",
        "MZX=====,f",
        "MY,f",
        "MY=,f",
        "my======,f",
        "MZXW6YTB========,fooba"
    })
    void whatIsNotCanonicalIsReadOnlyForgivingly(String text, String plain) {
        assertThat(Base32.decodeText(text)).isEqualTo(plain);
        assertThatThrownBy(() -> Base32.strictDecoder().decode(text)).isInstanceOf(DecodingException.class);
    }

    @Test
    void anErrorGivesTheOffsetAndCauseButNoPayload() {
        assertThatThrownBy(() -> Base32.decode("MZXW6YTB-8"))
                .hasMessage("Cannot decode Base32 at offset 9: the character is not one of A-Z, a-z, 0-7.");
        assertThatThrownBy(() -> Base32.decode("MY======MZXW6YTB"))
                .hasMessageContaining("offset 8: data follows the padding");
    }
}
