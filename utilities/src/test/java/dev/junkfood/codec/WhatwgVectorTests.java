package dev.junkfood.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The data: URL vectors of the web-platform-tests project. */
class WhatwgVectorTests {
    private static JsonNode vectors(String name) {
        String folder = System.getenv("WPT_VECTORS");
        boolean named = folder != null && !folder.isBlank();
        if (!named) {
            System.out.println("Skipping the WHATWG vectors: set WPT_VECTORS to the folder that holds " + name + ".");
        }
        assumeTrue(named, "WPT_VECTORS is not set");
        JsonNode vectors = JsonMapper.shared().readTree(Path.of(folder, name));
        assertThat(vectors.size()).isGreaterThan(50);
        return vectors;
    }

    private static void check(String url, String type, JsonNode bytes) {
        if (bytes == null || bytes.isNull()) {
            assertThat(catchThrowable(() -> DataUri.parse(url))).as(url).isInstanceOf(DecodingException.class);
        } else {
            assertThat(DataUri.parse(url).mediaType()).as(url).isEqualTo(type);
            assertThat(DataUri.parse(url).bytes())
                    .as(url)
                    .containsExactly(
                            bytes.valueStream().mapToInt(JsonNode::intValue).toArray());
        }
    }

    @Test
    void dataUrlsParseAsInABrowser() {
        for (JsonNode vector : vectors("data-urls.json")) {
            // Those with "//" test a URL parser's host rules.
            if (!vector.get(0).asString().startsWith("data://")) {
                check(vector.get(0).asString(), vector.get(1).asString(""), vector.get(2));
            }
        }
    }

    @Test
    void base64BodiesDecodeAsInABrowser() {
        for (JsonNode vector : vectors("base64.json")) {
            check("data:;base64," + vector.get(0).asString(), "text/plain;charset=US-ASCII", vector.get(1));
        }
    }
}
