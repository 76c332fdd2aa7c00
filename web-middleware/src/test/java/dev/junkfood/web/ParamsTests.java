package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

public class ParamsTests extends OnBothContainers {
    public static final String MULTIPART = "multipart/form-data; boundary=\"b\"";
    public static final String UPLOAD = """
            --b
            Content-Disposition: form-data; name="name"

            Cog
            --b
            Content-Disposition: form-data; name="photo"; filename="C:\\pics\\a;ü.png"
            Content-Type: image/png

            --bx
            --b
            Content-Disposition: form-data; name="unused"; filename=""


            --b--
            """.replace("\n", "\r\n");

    private final AtomicReference<Params> read = new AtomicReference<>();

    private Site site(Params.Reader reader) throws Exception {
        return serve(new ErrorHandler(), (request, response) -> read.set(reader.read(request)));
    }

    private Map<String, Object> accepted(HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return read.get().toMap();
    }

    private Map<String, Object> parse(String type, byte[] body) throws Exception {
        return accepted(site(Params.reader()).post("/", type, body));
    }

    private Map<String, Object> parse(String type, String body) throws Exception {
        return parse(type, body.getBytes(UTF_8));
    }

    private static void assertRefused(HttpResponse<String> response, int status, String message) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(json(response).get("message").asString())
                .contains(message)
                .doesNotContain("hunter2", "jackson", "Exception", "\uFFFD");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a=1+2%2B&b&&c=&=x            | {a=1 2+, b=, c=}
            w[name]=x&w%5Btags%5D[]=a    | {w={name=x, tags=[a]}}
            t[]=a&t[]=b                  | {t=[a, b]}
            t=a&t=b&t=c                  | {t=[a, b, c]}
            t=a&t[]=b                    | {t=[a, b]}
            t[1]=b&t[0]=a                | {t={1=b, 0=a}}
            t[0][x]=a&t[1][x]=b          | {t={0={x=a}, 1={x=b}}}
            t[7]=a&t[999999999]=b        | {t={7=a, 999999999=b}}
            p[][x]=1&p[][y]=2&p[][x]=3   | {p=[{x=1, y=2}, {x=3}]}
            p[][t][]=1&p[][t][]=2        | {p=[{t=[1, 2]}]}
            p[][a][b]=1&p[][a][c]=2&p[][a][b]=3 | {p=[{a={b=1, c=2}}, {a={b=3}}]}
            m[][]=1                      | {m=[[1]]}
            a[=1&[b]=2&c[d]e=3&f]=4      | {a[=1, [b]=2, c[d]e=3, f]=4}
            a=1;b=2                      | {a=1;b=2}
            """)
    void formsFollowTheBracketRules(String form, String expected) throws Exception {
        assertThat(parse(FORM, form).toString()).isEqualTo(expected);
    }

    @Test
    void aFormIsReadOnAnyMethodAndMergedOverTheQuery() throws Exception {
        Site site = site(Params.reader());
        for (String method : List.of("POST", "PUT", "PATCH", "DELETE", "GET")) {
            assertThat(accepted(site.send(site.request("/?a=q&w%5Bx%5D=%C3%BC", "Content-Type", FORM)
                            .method(method, BodyPublishers.ofString("a=b&w[y]=2")))))
                    .isEqualTo(Map.of("a", "b", "w", Map.of("x", "ü", "y", "2")));
        }
        assertThat(accepted(site.get("/?a=1"))).isEqualTo(Map.of("a", "1"));
        assertThat(accepted(site.get("/", "Content-Type", JSON))).isEmpty();
        assertThat(accepted(site.get("/", "Content-Type", MULTIPART))).isEmpty();
    }

    @Test
    void textIsTheSameInEveryEncodingThatIsMarked() throws Exception {
        Map<String, Object> expected = Map.of("name", "Grüße");
        assertThat(parse(FORM, "name=Gr%C3%BC%C3%9Fe")).isEqualTo(expected);
        assertThat(parse(FORM + "; charset=ISO-8859-1", "name=Gr%FC%DFe")).isEqualTo(expected);
        assertThat(parse("Application/JSON;Charset=\"windows-1252\"", "{\"name\":\"Grüße\"}".getBytes(ISO_8859_1)))
                .isEqualTo(expected);
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
            for (String mark : List.of("", "\uFEFF")) {
                assertThat(parse("application/widget+json", (mark + "{\"name\":\"Grüße\"}\r\n").getBytes(charset)))
                        .isEqualTo(expected);
                assertThat(parse(FORM, (mark + "name=Grüße\r\n").getBytes(charset)))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void jsonNumbersAreExact() throws Exception {
        assertThat(parse(
                                JSON,
                                "{\"a\":[1,9223372036854775807,9223372036854775808,12.50,1e999999999,true,null,\"😀\",{}]}")
                        .get("a"))
                .isEqualTo(Arrays.asList(
                        1L,
                        Long.MAX_VALUE,
                        BigInteger.ONE.shiftLeft(63),
                        new BigDecimal("12.50"),
                        new BigDecimal("1e999999999"),
                        true,
                        null,
                        "😀",
                        Map.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            form | a[]=1&a[b]=hunter2          | 400 | "a" is used as both a list and a map
            form | w[a][b]=1&w[a][]=2          | 400 | "w[a]" is used as both a list and a map
            form | a=hunter2&a[b]=2            | 400 | "a" is used as both a value and a map
            form | pin=hunter2%FF              | 400 | "pin" in the form is not valid UTF-8
            form | pin=hunter2ÿ                | 400 | not valid UTF-8
            form | pin=hunter2%4               | 400 | "pin" in the form has a %
            form | {"pin":"hunter2"}           | 400 | looks like JSON
            json | {"q": 1, "q": 100}          | 400 | key "q" a second time at line 1, column 10
            json | {"a":{"q":null,"q":1}}      | 400 | key "q" a second time
            json | {"a":1} hunter2             | 400 | text after its closing brace at line 1
            json | {"a":1}{}                   | 400 | text after its closing brace at line 1, column 8
            json | {"pin":hunter2}             | 400 | not valid JSON at line 1, column 8: expected a value
            json | {"pin":"hunter2             | 400 | ends before its JSON is complete
            json | {"pin":"hunter2ÿ"}          | 400 | not valid UTF-8 at byte 16
            json | {"pin":"\\ud800"}           | 400 | half of a surrogate pair
            json | {"n":1e99999999999}         | 400 | exponent is out of range
            json | ["hunter2"]                 | 400 | must be a JSON object
            text/xml | <a/>                    | 415 | "text/xml" is not supported
            application/json;charset=nope | {} | 415 | charset "nope"
            multipart/form-data | hunter2      | 400 | needs a boundary
            multipart/form-data;boundary=b | hunter2 | 400 | before its closing boundary
            """)
    void badInputIsRefusedWithItsPlaceAndCause(String type, String body, int status, String message) throws Exception {
        assertRefused(
                site(Params.reader())
                        .post(
                                "/",
                                Map.of("form", FORM, "json", JSON).getOrDefault(type, type),
                                body.getBytes(ISO_8859_1)),
                status,
                message);
    }

    @Test
    void unreadableQueriesAndBodiesAreRefused() throws Exception {
        Site site = site(Params.reader());
        try (Socket raw = site.open("GET /?pin=ÿ HTTP/1.0\r\n\r\n")) {
            assertThat(new String(raw.getInputStream().readAllBytes(), UTF_8)).startsWith("HTTP/1.1 400");
        }
        assertRefused(site.get("/?pin=%FF"), 400, "in the query is not valid UTF-8");
        assertRefused(site.send(site.request("/").POST(BodyPublishers.ofString("a=1"))), 415, "no Content-Type");
        assertRefused(
                site.send(site.request("/", "Content-Type", JSON, "Content-Encoding", "gzip")
                        .POST(BodyPublishers.ofString("{}"))),
                415,
                "gzip");
        assertRefused(
                site.post("/", MULTIPART, UPLOAD.replace(" name=\"name\"", "")),
                400,
                "Part 1 of the multipart body has no name");
        assertRefused(site.post("/", MULTIPART, UPLOAD.replace("--b--", "")), 400, "closing boundary");
        assertRefused(
                site.post(
                        "/", MULTIPART, UPLOAD.replace("Content-Type: image/png", "Content-Transfer-Encoding: base64")),
                415,
                "Part 2");
    }

    @Test
    void multipartNeedsNoContainerConfiguration() throws Exception {
        for (String body : List.of(UPLOAD, UPLOAD.replace("\r\n", "\n"), "preamble\r\n" + UPLOAD.strip())) {
            Map<String, Object> params = parse(MULTIPART, body);
            assertThat(params).containsOnlyKeys("name", "photo").containsEntry("name", "Cog");
            Part photo = (Part) params.get("photo");
            assertThat(photo.getSubmittedFileName()).isEqualTo("a;ü.png");
            assertThat(photo.getContentType()).isEqualTo("image/png");
            assertThat(photo.getInputStream()).hasContent("--bx");
        }
    }

    @Test
    void eachLimitAllowsItsValueAndNamesItselfPastIt() throws Exception {
        Site site = site(Params.reader());
        assertThat(accepted(site.post("/", FORM, "a[]=1&".repeat(4096)))).hasSize(1);
        assertRefused(site.post("/?q=1", FORM, "a[]=1&".repeat(4096)), 413, "4096 parameters");
        assertRefused(site.post("/", JSON, "{\"a\":[" + "[],".repeat(4096) + "1]}"), 413, "4096 parameters");
        assertThat(accepted(site.post("/", FORM, "a" + "[b]".repeat(31) + "=1")))
                .hasSize(1);
        assertRefused(site.post("/", FORM, "a" + "[b]".repeat(32) + "=1"), 413, "32 levels");
        assertThat(accepted(site.post("/", JSON, "{\"a\":".repeat(32) + "1" + "}".repeat(32))))
                .hasSize(1);
        assertRefused(site.post("/", JSON, "{\"a\":" + "[".repeat(100_000)), 413, "32 levels");
        assertRefused(site.post("/", JSON, "{\"a\":" + "9".repeat(1_000_000) + "}"), 413, "1000 characters");
        assertThat(accepted(site.post("/", FORM, "a=" + "x".repeat((4 << 20) - 2))))
                .hasSize(1);
        assertRefused(site(Params.reader().maxParameters(2)).post("/", MULTIPART, UPLOAD), 413, "2 parameters");
        assertRefused(site(Params.reader().maxDepth(1)).post("/", FORM, "a[b]=1"), 413, "1 levels");
        assertThatThrownBy(() -> Params.reader().maxBytes(0)).hasMessageContaining("from 1 to");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Content-Length: 999999999\r\n\r\n", "Transfer-Encoding: chunked\r\n\r\nb\r\na=123456789\r\n"})
    void aBodyPastTheLimitIsRefusedBeforeItEnds(String rest) throws Exception {
        try (Socket socket = site(Params.reader().maxBytes(10))
                .open("POST / HTTP/1.1\r\nHost: x\r\nContent-Type: " + FORM + "\r\n" + rest)) {
            assertThat(new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine())
                    .contains("413");
        }
    }

    @Test
    void theControllersValueWinsInAnySpelling() throws Exception {
        Site site = serve(new ErrorHandler(), (request, response) -> {
            // snippet: params
            Map<String, Object> widget = Params.read(request)
                    .section("widget")
                    .with("name", "Sprocket")
                    .toMap();
            // end snippet
            response.getWriter().print(widget);
        });
        assertThat(site.post("/", FORM, "widget[name]=a&widget[Na-me]=b&widget[color]=red")
                        .body())
                .isEqualTo("{color=red, name=Sprocket}");
        assertThat(site.get("/").body()).isEqualTo("{name=Sprocket}");
        assertRefused(site.post("/", FORM, "widget=hunter2"), 400, "must hold named values");
    }

    @Test
    void singleValuesAreReadAsTextAndNeverPrinted() throws Exception {
        parse(JSON, "{\"pin\":\"hunter2\",\"n\":5,\"list\":[]}");
        Params params = read.get();
        assertThat(params.text("n")).contains("5");
        assertThat(params.text("absent")).isEmpty();
        assertThatThrownBy(() -> params.text("list")).isInstanceOf(HttpException.class);
        assertThat(params.toString()).isEqualTo("Params[pin, n, list]");
    }

    @Test
    void aBodyCanBeReadAgainAndAfterTheContainerParsedIt() throws Exception {
        App twice = (request, response) -> {
            request.getParameter("_csrf");
            Params.read(request);
            read.set(Params.read(request));
        };
        try (Site site = container.start(null, context -> {
            ServletRegistration.Dynamic servlet = context.addServlet("app", twice.toServlet());
            servlet.setMultipartConfig(new MultipartConfigElement(
                    Path.of("target").toAbsolutePath().toString(), -1, -1, 1 << 20));
            servlet.addMapping("/*");
        })) {
            assertThat(accepted(site.post("/", JSON, "{\"a\":\"1\"}"))).isEqualTo(Map.of("a", "1"));
            assertThat(accepted(site.post("/?a=0&q=1", FORM, "a=1&w[t][]=2")))
                    .isEqualTo(Map.of("a", "1", "q", "1", "w", Map.of("t", List.of("2"))));
            assertThat(accepted(site.post(
                            "/", MULTIPART, UPLOAD.replace("C:\\pics\\a;ü", "a").replace("--bx", "data"))))
                    .containsEntry("name", "Cog")
                    .containsKey("photo");
        }
    }

    @Test
    void aBodyThatOtherCodeTookIsAnErrorAndNotAnEmptyMap() throws Exception {
        Site site = serve(ErrorHandler.builder().showExceptions(true).build(), (request, response) -> {
            request.getInputStream().transferTo(OutputStream.nullOutputStream());
            Params.read(request);
        });
        assertRefused(site.post("/", JSON, "{\"a\":1}"), 500, "already read");
    }
}
