package dev.junkfood.shop;

import dev.junkfood.settings.Settings;
import java.util.Objects;

/** Runs the shop until the process is told to stop. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        Shop shop = new Shop();
        Runtime.getRuntime().addShutdownHook(new Thread(shop::close, "shop-shutdown"));
        try {
            shop.start(Settings.builder().load());
        } catch (Exception e) {
            System.err.println("The shop cannot start. " + Objects.requireNonNullElse(e.getMessage(), e));
            System.exit(1);
        }
        shop.join();
    }
}
