package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataUriTests {
    @Test
    void aUriIsParsedAndBuilt(@TempDir Path folder) throws IOException {
        Path logo = Files.writeString(folder.resolve("logo.txt"), "<svg/>");
        // snippet: data-uri
        DataUri uri = DataUri.parse("data:text/plain;charset=UTF-8,Gr%C3%BC%C3%9Fe");
        String type = uri.mediaType(); // "text/plain;charset=UTF-8"
        byte[] bytes = uri.bytes();

        String src = DataUri.of(logo).toString(); // "data:image/svg+xml;base64,PHN2Zy8+"
        // end snippet

        assertThat(List.of(type, uri.essence(), uri.text(), src))
                .containsExactly(
                        "text/plain;charset=UTF-8", "text/plain", "Grüße", "data:image/svg+xml;base64,PHN2Zy8+");
        assertThat(DataUri.of(bytes, "Text/Plain; charset=\"UTF-8\"")).isEqualTo(uri);
    }

    @Test
    void theTextIsCleanedAsABrowserCleansAUrl() {
        assertThat(DataUri.parse(" DATA:A/b; Base64,Zm%39\r\nv#part ")).hasToString("data:a/b;base64,Zm9v");
        assertThat(DataUri.parse("data:nonsense,50%+ü\ud800").text()).isEqualTo("50%+ü\uFFFD");
        assertThat(DataUri.parse("data:;charset=latin1,%FC").text()).isEqualTo("ü");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "http://a,b|0|does not start",
                "data:a/b|8|no comma",
                "' data:;base64,%41\nA-A'|19|not one of",
                "data:;base64,AA=|16|incomplete"
            })
    void anErrorGivesTheOffsetInTheUri(String text, int offset, String cause) {
        assertThatThrownBy(() -> DataUri.parse(text))
                .isInstanceOf(DecodingException.class)
                .hasMessageContainingAll("offset " + offset + ":", cause);
    }

    @Test
    void theLimitCountsDecodedBytes() {
        assertThat(DataUri.parse("data:;base64,Zm9v", 3).bytes()).hasSize(3);
        assertThatThrownBy(() -> DataUri.parse("data:;base64,Zm9v", 2)).hasMessageContaining("limit of 2 bytes");
        assertThatThrownBy(() -> DataUri.parse("data:" + "a".repeat(9000) + ",", 2))
                .hasMessageContaining("limit of 2 bytes");
        assertThatThrownBy(() -> DataUri.parse("data:," + "a".repeat((10 << 20) + 1)))
                .hasMessageContaining("limit of 10485760");
    }

    @Test
    void aMediaTypeThatWouldBreakTheUriIsRefused() {
        assertThatThrownBy(() -> DataUri.of(new byte[0], "png")).hasMessageContaining("type/subtype");
        assertThatThrownBy(() -> DataUri.of(new byte[0], "a/b;c=\"d,e\"")).hasMessageContaining("comma");
    }

    @ParameterizedTest
    @CsvSource({
        "89504e470d0a1a0a00,image/png",
        "ffd8ffe0,image/jpeg",
        "474946383761,image/gif",
        "474946383961,image/gif",
        "524946460a0000005745425056503820,image/webp",
        "255044462d312e37,application/pdf",
        "524946460a00000057415645,application/octet-stream",
        "'',application/octet-stream"
    })
    void formatsAreRecognisedByContent(String hex, String type) {
        assertThat(DataUri.of(Hex.decode(hex)).mediaType()).isEqualTo(type);
    }

    @Test
    void svgIsRecognisedByItsRootElement() {
        String svg = "\uFEFF<?xml version='1.0'?>\n" + "<!-- <a> -->".repeat(2000)
                + "<!DOCTYPE svg [<!ENTITY a 'b'>]>\n<svg\nwidth='1'/>";

        assertThat(DataUri.of(svg.getBytes(UTF_8)).mediaType()).isEqualTo("image/svg+xml");
        assertThat(DataUri.of(svg.getBytes(UTF_16LE)).mediaType()).isEqualTo("image/svg+xml");
        assertThat(DataUri.of("<!-- <svg> --><html><svg/>".getBytes(UTF_8)).mediaType())
                .isEqualTo("application/octet-stream");
    }
}
