package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.Part;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultipartNamesTests extends OnBothContainers {
    private static final String TYPE = "multipart/form-data; boundary=b";
    private static final App PRINTS = (request, response) -> {
        response.setContentType("text/plain;charset=UTF-8");
        response.getWriter()
                .print(Params.read(request).toMap().entrySet().stream()
                        .map(field -> field.getKey() + " > "
                                + (field.getValue() instanceof Part file
                                        ? file.getSubmittedFileName()
                                        : field.getValue()))
                        .collect(Collectors.joining(", ")));
    };

    private static String part(String parameters, String content) {
        return "--b\r\nContent-Disposition: form-data; " + parameters + "\r\n\r\n" + content + "\r\n";
    }

    private String read(String type, String parts, String charset) throws Exception {
        return serve(new ErrorHandler(), PRINTS)
                .post("/", type, (parts + "--b--\r\n").getBytes(charset))
                .body();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name="a%22b"; filename="say %22hi%22.txt"                      | a"b > say "hi".txt
            name="f"; filename="100% a%20b%25+.txt"                        | f > 100% a%20b%25+.txt
            name="a\\"; filename="b.txt"                                   | a\\ > b.txt
            name="a\\\\b"                                                  | a\\\\b > x
            name="a\\"b\\\\"; filename="say \\"hi\\"; c.txt"               | a"b\\ > say "hi"; c.txt
            name=f; filename="=?utf-8?B?TcO8bGxlci50eHQ=?="                | f > Müller.txt
            name="=?ISO-8859-1?Q?Gr=FC=DFe_+?= =?utf-8?q?=E2=82=AC?="      | Grüße +€ > x
            name=f; filename="=?what?.txt"                                 | f > =?what?.txt
            name*=utf-8''Gr%C3%BC%C3%9Fe; filename=M.txt; filename*=UTF-8'de'M%C3%BC+%2522.txt | Grüße > Mü+%22.txt
            name="名前"; filename="😀 &#8364;.png"                          | 名前 > 😀 &#8364;.png
            name=f; filename*=UTF-8''..%2F..%2Fa.txt                       | f > a.txt
            """)
    void namesComeOutAsTheyWereTyped(String parameters, String expected) throws Exception {
        assertThat(read(TYPE, part(parameters, "x"), "UTF-8")).isEqualTo(expected);
    }

    @Test
    void anEscapedLineBreakIsALineBreak() throws Exception {
        assertThat(read(TYPE, part("name=\"a%0D%0Ab\"", "x"), "UTF-8")).isEqualTo("a\r\nb > x");
    }

    @Test
    void namesAreReadInTheFormsCharset() throws Exception {
        String upload = part("name=\"größe\"; filename=\"Müller.txt\"", "x");
        String latin1 = TYPE + "; charset=ISO-8859-1";

        assertThat(read(latin1, upload, "ISO-8859-1")).isEqualTo("größe > Müller.txt");
        assertThat(read(latin1, upload, "UTF-8")).isEqualTo("größe > Müller.txt");
        assertThat(read(latin1, part("name=f; filename=\"&#8364;&#252;\"", "x"), "ISO-8859-1"))
                .isEqualTo("f > €&#252;");
        assertThat(read(TYPE, upload, "ISO-8859-1")).contains("Part 1", "not valid UTF-8", "name the charset");
    }

    @Test
    void theCharsetFieldNamesTheFormsCharsetWhereverItStands() throws Exception {
        String parts = part("name=\"имя\"", "Аня") + part("name=\"_charset_\"", "windows-1251");

        assertThat(read(TYPE, parts, "windows-1251")).isEqualTo("имя > Аня, _charset_ > windows-1251");
    }

    @Test
    void aBrokenEncodedNameIsRefused() throws Exception {
        assertThat(read(TYPE, part("name=f; filename=\"=?utf-8?B?*?=\"", "x"), "UTF-8"))
                .contains("BadRequest", "Part 1 of the multipart body has a file name that is marked as Base64");
    }

    @Test
    void namesAreTheSameAfterTheContainerParsedTheBody() throws Exception {
        App app = Stack.builder().use(new ErrorHandler()).run((request, response) -> {
            request.setCharacterEncoding("UTF-8");
            request.getParts();
            PRINTS.handle(request, response);
        });
        try (Site site = container.start(null, context -> {
            ServletRegistration.Dynamic servlet = context.addServlet("app", app.toServlet());
            servlet.setMultipartConfig(new MultipartConfigElement(
                    Path.of("target").toAbsolutePath().toString(), -1, -1, 1 << 20));
            servlet.addMapping("/*");
        })) {
            byte[] body = (part("name=\"p[][x]\"", "1") + part("name=\"p[][y]\"", "ü") + part("name=\"p[][x]\"", "3")
                            + part("name=\"a%22b\"; filename=\"%22Müller%22.txt\"", "x") + "--b--\r\n")
                    .getBytes(UTF_8);
            String expected = "p > [{x=1, y=ü}, {x=3}], a\"b > \"Müller\".txt";

            assertThat(site.post("/", TYPE, body).body()).isEqualTo(expected);
            assertThat(site.send(site.request("/", "Content-Type", TYPE)
                                    .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body))))
                            .body())
                    .isEqualTo(expected);
        }
    }
}
