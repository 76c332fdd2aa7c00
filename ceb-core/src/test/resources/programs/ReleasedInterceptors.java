import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Outcome;
import java.util.List;
import java.util.function.BiFunction;

/** An access check, an event interceptor and a subscriber, written for release 1.0.0. */
public class ReleasedInterceptors implements BiFunction<BusBuilder, List<String>, Bus> {
    @Override
    public Bus apply(BusBuilder builder, List<String> seen) {
        builder.interceptCommands((command, options, next) -> {
            BaseCommand checked = command;
            seen.add("command on " + checked.subject());
            return options.origin().isPresent()
                    ? next.execute(checked, options)
                    : Outcome.refused(checked, "Anonymous", "Sign in first.");
        });
        builder.interceptEvents((event, options, next) -> {
            BaseEvent saved = next.execute(event, options);
            seen.add("saved " + event.record().type());
            return saved;
        });
        Bus bus = builder.build();
        bus.subscribe("released", event -> seen.add("delivered " + event.record().type()));
        return bus;
    }
}
