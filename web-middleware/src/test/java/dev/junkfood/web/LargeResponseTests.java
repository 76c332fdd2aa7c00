package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Streams 1 GiB through all the filters, from a server in a JVM of its own. */
@Tag("slow")
class LargeResponseTests {
    private static final long GIB = 1L << 30;

    public static void main(String[] arguments) throws Exception {
        App large = (request, response) -> {
            byte[] chunk = new byte[1 << 16];
            for (long sent = 0; sent < GIB; sent += chunk.length) {
                response.getOutputStream().write(chunk);
            }
        };
        App passes = (request, response) -> ChainRouter.pass(response);
        Stack stack = Stack.builder()
                .use(new ErrorHandler())
                .use(new TransientSession())
                .run(ChainRouter.of(passes, large, passes));
        try (Site site = Container.valueOf(arguments[0]).start(stack, "/*")) {
            System.out.println(site.port());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JETTY", "TOMCAT"})
    void aGigabytePassesInA64MegabyteHeap(Container container) throws Exception {
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Dservlet.version=" + (Container.SERVLET_6_1 ? "6.1" : "6.0"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        LargeResponseTests.class.getName(),
                        container.name())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Site site = new Site(
                    Integer.parseInt(server.inputReader(UTF_8).readLine()), container.version, server::destroy);
            try (Socket socket = site.open("GET / HTTP/1.0\r\n\r\n")) {
                InputStream response = socket.getInputStream();
                StringBuilder head = new StringBuilder();
                while (head.indexOf("\r\n\r\n") < 0 && head.length() < 1000) {
                    head.append((char) response.read());
                }
                assertThat(head).contains(" 200");
                assertThat(response.transferTo(OutputStream.nullOutputStream())).isEqualTo(GIB);
            }
        } finally {
            server.destroyForcibly().waitFor();
        }
    }
}
