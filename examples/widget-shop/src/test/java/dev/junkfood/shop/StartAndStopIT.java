package dev.junkfood.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartAndStopIT {
    @TempDir
    Path folder;

    private void failsWith(String words, String... variables) throws Exception {
        try (ShopProcess shop = new ShopProcess(folder, variables)) {
            assertThat(shop.process.waitFor(10, TimeUnit.SECONDS))
                    .as("an exit within 10 s")
                    .isTrue();
            assertThat(shop.process.exitValue()).isEqualTo(1);
            assertThat(shop.output()).hasLineCount(1).contains(words).doesNotContain("Exception", "hunter2");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PORT,eighty",
        "PORT,70000",
        "MONGO_PORT,-1",
        "MONGODB_URI,ann:hunter2@localhost",
        "WEBHOOK_URL,http://127.0.0.1/hook"
    })
    void aBadVariableIsNamed(String variable, String value) throws Exception {
        failsWith(variable, variable, value);
    }

    @Test
    void anUnreachableDatabaseIsNamedWithoutItsPassword() throws Exception {
        String address = "127.0.0.1:" + ShopProcess.freePort();
        failsWith(address, "MONGODB_URI", "mongodb://ann:hunter2@" + address);
    }

    @Test
    void aTakenPortOrFolderIsNamed() throws Exception {
        try (ShopProcess first = new ShopProcess(folder)) {
            String port = Integer.toString(URI.create(first.url()).getPort());

            failsWith(port, "PORT", port, "DATA_DIR", "other");
            failsWith(port, "MONGO_PORT", port, "DATA_DIR", "other");
            failsWith("in use");
        }
    }

    @Test
    void itPrintsARandomTokenStopsQuietlyAndKeepsItsWidgets() throws Exception {
        try (ShopProcess shop = new ShopProcess(folder, "SHOP_TOKEN", "")) {
            shop.url();
            String token = shop.output().lines().findFirst().orElseThrow().replace("SHOP_TOKEN=", "");
            assertThat(shop.send("/commands/widget_create", "name=Cog", "Authorization", "Bearer " + token)
                            .join()
                            .statusCode())
                    .isEqualTo(200);

            shop.process.destroy();

            assertThat(shop.process.waitFor(10, TimeUnit.SECONDS)).isTrue();
            assertThat(shop.output()).hasLineCount(2);
        }
        try (ShopProcess again = new ShopProcess(folder)) {
            assertThat(again.get("/").body()).contains("<td>Cog</td>");
        }
    }
}
