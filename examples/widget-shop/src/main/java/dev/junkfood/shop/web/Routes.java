package dev.junkfood.shop.web;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.web.AuditConsole;
import dev.junkfood.ceb.web.BusErrors;
import dev.junkfood.ceb.web.CommandEndpoint;
import dev.junkfood.shop.widgets.Catalog;
import dev.junkfood.shop.widgets.WidgetCollect;
import dev.junkfood.shop.widgets.WidgetCreateCommand;
import dev.junkfood.shop.widgets.WidgetMove;
import dev.junkfood.shop.widgets.WidgetReserve;
import dev.junkfood.shop.widgets.WidgetRestockCommand;
import dev.junkfood.shop.widgets.WidgetReview;
import dev.junkfood.shop.widgets.WidgetSellCommand;
import dev.junkfood.web.App;
import dev.junkfood.web.ChainRouter;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import dev.junkfood.web.RequestId;
import dev.junkfood.web.Stack;
import dev.junkfood.web.TransientSession;
import java.util.Map;
import java.util.TreeSet;

/** Every route of the shop, and the filters in front of them. */
public final class Routes {
    private Routes() {}

    public static App of(Bus bus, Catalog catalog, String token) {
        // Whoever has the token may do everything, and TokenCheck lets nobody else this far.
        App commands = CommandEndpoint.builder(bus)
                .expose(WidgetCreateCommand.class, WidgetSellCommand.class, WidgetRestockCommand.class)
                .expose(WidgetMove.class, WidgetReserve.class, WidgetCollect.class, WidgetReview.class)
                .origin(TokenCheck::origin)
                .allow((request, command) -> true)
                .allowReadingOthers((request, command) -> true)
                .build();
        App console = AuditConsole.builder(bus)
                .title("Widget shop")
                .origin(TokenCheck::origin)
                .allow(request -> true)
                .allowErasure(request -> true)
                .afterErasure(report -> catalog.catchUp())
                .build();
        Storefront storefront = new Storefront(bus, catalog);
        TokenCheck signIn = new TokenCheck(token);
        return Stack.builder()
                .use(new RequestId())
                .use(new ErrorHandler())
                .use(new BusErrors())
                .map(
                        "/commands",
                        api -> api.use(new TransientSession()).use(signIn).run(commands))
                .map(
                        "/audit",
                        audit -> audit.use(new TransientSession()).use(signIn).run(console))
                .run(ChainRouter.of(
                        route("/", Map.of("GET", storefront::show)),
                        route("/widgets", Map.of("GET", storefront::list, "POST", storefront::create)),
                        route("/reviews", Map.of("GET", storefront::reviews)),
                        route("/shop.css", Map.of("GET", ShopPage::style)),
                        (request, response) -> response.sendError(404, "The shop has no such page. Start at /.")));
    }

    /** Answers one path, and passes on any other. */
    private static App route(String path, Map<String, App> byMethod) {
        return (request, response) -> {
            App app = byMethod.get(request.getMethod().equals("HEAD") ? "GET" : request.getMethod());
            if (!path.equals(request.getPathInfo())) {
                ChainRouter.pass(response);
            } else if (app == null) {
                String allowed = String.join(", ", new TreeSet<>(byMethod.keySet())) + ", HEAD";
                throw new HttpException(ErrorResponse.of(405, "MethodNotAllowed", "Use one of " + allowed + ".")
                        .withHeader("Allow", allowed));
            } else {
                app.handle(request, response);
            }
        };
    }
}
