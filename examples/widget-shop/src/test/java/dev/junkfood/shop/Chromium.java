package dev.junkfood.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The machine's own Chromium: the one that {@code CHROMIUM} names, or else the first on the PATH. None is downloaded. */
final class Chromium implements AutoCloseable {
    /** What the pages logged as errors, less the statuses that a test asked for. A breach of a page's policy shows here. */
    final List<String> complaints = new CopyOnWriteArrayList<>();

    private final Playwright playwright;
    private final Browser browser;

    private Chromium(Path executable) {
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(executable)
                        .setArgs(List.of(
                                "--disable-gpu",
                                "--disable-quic",
                                "--disable-background-networking",
                                "--disable-component-update",
                                "--disable-sync")));
    }

    /** Skips the calling tests if there is no browser, or fails them if {@code REQUIRE_BROWSER} is set. */
    static Chromium start() {
        Stream<Path> onPath = Pattern.compile(File.pathSeparator)
                .splitAsStream(Objects.toString(System.getenv("PATH"), ""))
                .flatMap(folder -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)));
        String named = System.getenv("CHROMIUM");
        Optional<Path> found = (named == null ? onPath : Stream.of(Path.of(named)))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty()) {
            String reason = "The browser tests need Chromium. Put it on the PATH, or set CHROMIUM to its path.";
            assertThat(System.getenv("REQUIRE_BROWSER")).withFailMessage(reason).isNull();
            System.out.println("SKIPPED: " + reason);
            Assumptions.abort(reason);
        }
        return new Chromium(found.orElseThrow());
    }

    Page open(ShopProcess shop, Browser.NewContextOptions options) {
        Page page = browser.newContext(options.setBaseURL(shop.url()).setHttpCredentials("anyone", ShopProcess.TOKEN))
                .newPage();
        page.onConsoleMessage(message -> {
            if (message.type().equals("error") && !message.text().contains("422")) {
                complaints.add(message.text());
            }
        });
        page.onDialog(dialog -> {
            complaints.add("A script ran: " + dialog.message());
            dialog.dismiss();
        });
        page.onRequest(request -> {
            if (!request.url().startsWith(shop.url())) {
                complaints.add("An outside request: " + request.url());
            }
        });
        return page;
    }

    @Override
    public void close() {
        playwright.close();
    }
}
