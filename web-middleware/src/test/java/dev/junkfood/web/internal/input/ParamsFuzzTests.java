package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.junkfood.web.ParamsTests;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever the bytes, a parser gives a well-typed tree or a short 4xx message. To fuzz for real:
 * {@code JAZZER_FUZZ=1 mvn -pl web-middleware test -Dtest='ParamsFuzzTests#anyBytes*'}.
 */
class ParamsFuzzTests {
    private static final InputLimits LIMITS = new InputLimits(1 << 16, 64, 8);
    private static final List<String> SAMPLES = List.of(
            "w[name]=Gr%C3%BC%C3%9Fe&w[tags][]=a&w[p][][x]=1&w[p][][x]=2&t[0]=a&t[1]=b",
            "{\"a\":[1,-2.5e3,true,null,{\"b\":\"\\u00fc\\ud83d\\ude00\"}],\"c\":{}}",
            ParamsTests.UPLOAD,
            "--b\nContent-Disposition: form-data; name=a[]; filename*=UTF-8''%C3%BC\nContent-Type: a/b;\n charset=latin1\n\nx\n--b--");

    private interface Parser {
        Object parse() throws IOException;
    }

    static Stream<byte[]> samples() {
        return SAMPLES.stream().map(sample -> sample.getBytes(UTF_8));
    }

    @MethodSource("samples")
    @FuzzTest(maxDuration = "60s")
    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    void anyBytesGiveATreeOrARefusal(byte[] body) throws IOException {
        if (body != null) {
            parseEveryWay(body);
        }
    }

    @Test
    void seededMutationsOfGoodBodiesGiveATreeOrARefusal() throws IOException {
        Random random = new Random(20261221);
        byte[] syntax = "[]{}&=%\"\\;:,-\r\n0e\0".getBytes(UTF_8);
        int accepted = 0;
        for (int round = 0; round < 3000; round++) {
            byte[] body = SAMPLES.get(round % SAMPLES.size()).getBytes(UTF_8);
            for (int edits = random.nextInt(4); edits >= 0; edits--) {
                body[random.nextInt(body.length)] =
                        random.nextInt(4) == 0 ? (byte) random.nextInt(256) : syntax[random.nextInt(syntax.length)];
            }
            accepted += parseEveryWay(random.nextInt(5) == 0 ? Arrays.copyOf(body, random.nextInt(body.length)) : body);
        }
        assertThat(accepted).isBetween(1000, 8000);
    }

    @Test
    void anyTreeSurvivesBeingWrittenAsAForm() {
        Random random = new Random(7);
        for (int round = 0; round < 500; round++) {
            List<String> pairs = new ArrayList<>();
            Object tree = randomTree(random, "root", 0, pairs);
            BracketTree parsed = new BracketTree(InputLimits.DEFAULT);
            UrlEncoded.parseBody(
                    String.join("&", pairs).getBytes(UTF_8), UTF_8, InputLimits.DEFAULT.counter(), parsed::add);
            assertThat(parsed.toMap()).isEqualTo(Map.of("root", tree));
        }
    }

    private static Object randomTree(Random random, String name, int depth, List<String> pairs) {
        int kind = depth == 4 ? 0 : random.nextInt(3);
        if (kind == 0) {
            String value = random.ints(random.nextInt(6), 0, 0x200)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining());
            pairs.add(URLEncoder.encode(name, UTF_8) + "=" + URLEncoder.encode(value, UTF_8));
            return value;
        }
        Map<String, Object> children = new LinkedHashMap<>();
        for (int i = 0, size = 1 + random.nextInt(3); i < size; i++) {
            String key = kind == 1 ? String.valueOf(i) : "ü &" + i;
            children.put(key, randomTree(random, name + "[" + key + "]", depth + 1, pairs));
        }
        return children;
    }

    private static int parseEveryWay(byte[] body) throws IOException {
        int accepted = check(() -> JsonBody.parse(StrictText.decodeBody(body, UTF_8), LIMITS, LIMITS.counter()));
        accepted += check(() -> {
            BracketTree tree = new BracketTree(LIMITS);
            UrlEncoded.parseBody(body, UTF_8, LIMITS.counter(), tree::add);
            return tree.toMap();
        });
        return accepted
                + check(() -> {
                    BracketTree tree = new BracketTree(LIMITS);
                    for (FormPart part :
                            Multipart.parse(body, HeaderValue.parse(ParamsTests.MULTIPART), UTF_8, LIMITS.counter())) {
                        tree.add(part.name(), part.fileName() == null ? part.text() : part);
                    }
                    return tree.toMap();
                });
    }

    private static int check(Parser parser) throws IOException {
        try {
            checkTree(parser.parse(), 0);
            return 1;
        } catch (BadInput refusal) {
            assertThat(refusal.status()).isIn(400, 413, 415);
            assertThat(refusal.getMessage()).hasSizeLessThan(400).doesNotContain("\n", "line -1");
            return 0;
        }
    }

    private static void checkTree(Object node, int depth) {
        assertThat(depth).isLessThanOrEqualTo(LIMITS.depth() + 1);
        if (node instanceof Map<?, ?> map) {
            map.values().forEach(child -> checkTree(child, depth + 1));
        } else if (node instanceof List<?> list) {
            list.forEach(child -> checkTree(child, depth + 1));
        } else if (node instanceof String text) {
            assertThat(UTF_8.newEncoder().canEncode(text)).isTrue();
        } else if (node != null) {
            assertThat(node)
                    .isInstanceOfAny(Boolean.class, Long.class, BigInteger.class, BigDecimal.class, FormPart.class);
        }
    }
}
