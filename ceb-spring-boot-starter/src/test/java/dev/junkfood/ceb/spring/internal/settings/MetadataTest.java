package dev.junkfood.ceb.spring.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class MetadataTest {
    @Test
    void editorsAreToldOfEveryPropertyAndOfNoOther() throws IOException {
        List<JsonNode> described = new ArrayList<>();
        for (URL file : Collections.list(
                getClass().getClassLoader().getResources("META-INF/spring-configuration-metadata.json"))) {
            try (InputStream in = file.openStream()) {
                JsonMapper.shared()
                        .readTree(in)
                        .path("properties")
                        .valueStream()
                        .filter(each -> each.get("name").asString().startsWith("ceb."))
                        .forEach(described::add);
            }
        }

        assertThat(described)
                .map(each -> each.get("name").asString())
                .containsExactlyInAnyOrderElementsOf(PropertyNames.all());
        assertThat(described)
                .allMatch(each ->
                        each.has("type") && each.get("description").asString().endsWith("."));
    }
}
