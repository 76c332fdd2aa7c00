package dev.junkfood.shop;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.Sorts;
import com.mongodb.client.model.Updates;
import dev.junkfood.testservers.TestServers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.bson.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The shop's form and the audit console in Chromium. It leaves a picture of each page in {@code target/screenshots}. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class BrowserIT {
    private static final String SCRIPT = "<script>alert(1)</script>";
    private static final Deque<AutoCloseable> STARTED = new ArrayDeque<>();

    private static Chromium chromium;
    private static ShopProcess shop;
    private static MongoDatabase database;

    private Page page;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        chromium = started(Chromium.start());
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
        int port = ShopProcess.freePort();
        shop = started(ShopProcess.onTestServer(folder, "MONGO_PORT", Integer.toString(port)));
        shop.url();
        String uri = TestServers.startsMongod() ? TestServers.standalone().uri() : "mongodb://127.0.0.1:" + port;
        database = started(MongoClients.create(uri)).getDatabase(ShopProcess.databaseOf(folder));
        BackOffice.work(database);
    }

    private static <T extends AutoCloseable> T started(T part) {
        STARTED.push(part);
        return part;
    }

    @AfterAll
    static void stop() throws Exception {
        while (!STARTED.isEmpty()) {
            STARTED.pop().close();
        }
    }

    @AfterEach
    void noPageComplained() {
        page.context().close();
        assertThat(chromium.complaints).isEmpty();
    }

    private void open(String path) {
        page = chromium.open(shop, new Browser.NewContextOptions());
        page.navigate(path);
    }

    private Locator find(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true))
                .first();
    }

    @Order(1)
    @ParameterizedTest
    @CsvSource({"desktop,1280,LIGHT", "dark,1280,DARK", "phone,360,LIGHT"})
    void everyPageFitsTheScreenAndFollowsItsColors(String screen, int width, ColorScheme scheme) {
        JsonNode event = shop.log("events").get(0);
        Map<String, String> paths = Map.of(
                "shop",
                "/",
                "timeline",
                "/audit/?limit=6",
                "events",
                "/audit/?kind=events&limit=5&origin=staff",
                "command",
                "/audit/command?id=" + event.get("command_id").asString(),
                "event",
                "/audit/event?id=" + event.get("_id").asString(),
                "subject",
                "/audit/subject?name=widget/Gasket",
                "correlation",
                "/audit/correlation?id=" + event.get("correlation_id").asString(),
                "queue",
                "/audit/queue",
                "subscriptions",
                "/audit/subscriptions",
                "verify",
                "/audit/verify?run=1");
        page = chromium.open(
                shop,
                new Browser.NewContextOptions().setViewportSize(width, 912).setColorScheme(scheme));

        paths.forEach((name, path) -> {
            assertThat(page.navigate(path).status()).as(name).isEqualTo(200);
            page.screenshot(new Page.ScreenshotOptions()
                    .setPath(Path.of("target", "screenshots", screen + "-" + name + ".png")));
            assertThat(page.evaluate("document.documentElement.scrollWidth"))
                    .as(name)
                    .isEqualTo(width);
            assertThat(page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128"))
                    .as(name)
                    .isEqualTo(scheme == ColorScheme.DARK);
            assertThat(page.content()).doesNotContain("pin-4711");
        });
    }

    @Test
    void theFormKeepsWhatWasTypedAndThenShowsTheNewWidgetAsText() {
        open("/");
        page.getByLabel("Name").fill(SCRIPT);
        page.getByLabel("Price").fill("1,234");
        page.getByLabel("Supplier PIN").fill("pin-4711");
        page.getByLabel("Gift wrap").check();
        find(AriaRole.BUTTON, "Add widget").click();

        assertThat(page.getByLabel("Price")).hasAccessibleDescription(Pattern.compile("ambiguous"));
        assertThat(page.getByLabel("Name")).hasValue(SCRIPT);
        assertThat(page.getByLabel("Gift wrap")).isChecked();
        assertThat(page.getByLabel("Supplier PIN")).isEmpty();

        page.getByLabel("Price").fill("12,34");
        page.getByLabel("Price").press("Enter");
        assertThat(find(AriaRole.CELL, SCRIPT)).isVisible();
        assertThat(find(AriaRole.CELL, "12.34")).isVisible();

        find(AriaRole.LINK, "Audit console").click();
        find(AriaRole.LINK, "widget/" + SCRIPT).click();
        assertThat(page.locator("h1")).hasText("widget/" + SCRIPT);
    }

    @Test
    void theTimelineIsFilteredByKeyboardAndLeadsToWhatCameOfACommand() {
        open("/audit");
        page.keyboard().press("Tab");
        assertThat(find(AriaRole.LINK, "Skip to the content")).isFocused();
        page.keyboard().press("Enter");
        for (int tabs = 0; tabs < 8; tabs++) {
            page.keyboard().press("Tab");
        }
        assertThat(page.locator("summary")).isFocused();
        page.keyboard().press("Enter");
        page.keyboard().press("Tab");
        page.keyboard().type("widget_create");
        page.keyboard().press("Tab");
        page.keyboard().type("staff\n");
        assertThat(page.locator("tbody tr")).hasCount(4);

        find(AriaRole.LINK, "widget_create").press("Enter");
        assertThat(page.locator("main")).containsText("[redacted]");
        find(AriaRole.LINK, "widget_stocked").press("Enter");
        assertThat(page.locator("h1")).containsText("widget_stocked");
        page.locator("a[href^=correlation]").press("Enter");
        assertThat(page.locator("tbody .name"))
                .hasText(new String[] {"widget_create", "widget_created", "widget_stocked"});
    }

    @Test
    void stuckWorkIsRetriedAndDiscardedAndTheTimelineSaysByWhom() {
        open("/audit/queue");
        find(AriaRole.BUTTON, "Retry").click();
        assertThat(page.getByRole(AriaRole.STATUS)).containsText("tried again");
        for (String section : List.of("Queue", "Subscriptions")) {
            find(AriaRole.LINK, section).click();
            assertThat(page.locator("h1")).hasText(section);
            page.getByText("Discard…").click();
            find(AriaRole.BUTTON, "Discard for good").click();
            assertThat(page.getByRole(AriaRole.STATUS)).containsText("discarded");
            assertThat(page.getByText("Discard…")).hasCount(0);
        }

        page.navigate("/audit/?origin=staff&limit=3");
        assertThat(page.locator("tbody .name"))
                .hasText(new String[] {"ceb.parked_event_discard", "ceb.dead_letter_discard", "ceb.dead_letter_retry"});
    }

    @ParameterizedTest
    @CsvSource({"desktop,1280,LIGHT", "phone,360,DARK"})
    void aPersonIsErasedAfterAPreviewAndAReason(String screen, int width, ColorScheme scheme) {
        shop.post("/commands/widget_review", "name=Gasket&customer=c7&author=Ann+Adams&text=Sturdy&stars=5");
        page = chromium.open(
                shop,
                new Browser.NewContextOptions().setViewportSize(width, 912).setColorScheme(scheme));
        Consumer<String> look = name -> {
            page.screenshot(new Page.ScreenshotOptions()
                    .setPath(Path.of("target", "screenshots", screen + "-" + name + ".png")));
            assertThat(page.evaluate("document.documentElement.scrollWidth"))
                    .as(name)
                    .isEqualTo(width);
        };
        page.navigate("/audit/");
        find(AriaRole.LINK, "Erase").click();
        page.getByLabel("The person's id").fill("c7");
        look.accept("erase");
        page.keyboard().press("Enter");
        assertThat(page.getByRole(AriaRole.STATUS)).containsText("4 values in 2 records would go");
        look.accept("erase-preview");

        page.getByLabel("The reason").fill("request 2031");
        find(AriaRole.BUTTON, "Erase for good").click();

        assertThat(page.getByRole(AriaRole.STATUS)).containsText("It is erased");
        look.accept("erasure");
        assertThat(shop.get("/reviews").body()).contains("Gasket").doesNotContain("Ann Adams");
    }

    @Test
    void verificationNamesAnAlteredRecordWhichHidesNoOther() {
        MongoCollection<Document> commands = database.getCollection("commands");
        Document original = commands.find().sort(Sorts.descending("sequence")).first();
        String id = original.getString("_id");
        open("/audit/verify");
        find(AriaRole.BUTTON, "Verify now").click();
        assertThat(page.getByRole(AriaRole.STATUS)).containsText("The log is intact");

        commands.updateOne(Filters.eq(id), Updates.set("status", "fine"));
        try {
            find(AriaRole.BUTTON, "Verify now").click();
            assertThat(find(AriaRole.LINK, "command " + id)).isVisible();
            page.screenshot(
                    new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", "desktop-altered.png")));
            assertThat(ShopProcess.json(shop.get("/audit/api/verify").body())
                            .at("/problems/0/id")
                            .asString())
                    .isEqualTo(id);

            find(AriaRole.LINK, "Timeline").click();
            assertThat(page.locator("tbody tr")).hasCount(50);
            assertThat(page.locator("tbody tr").first()).containsText("damaged");
        } finally {
            commands.updateOne(Filters.eq(id), Updates.set("status", original.get("status")));
        }
    }
}
