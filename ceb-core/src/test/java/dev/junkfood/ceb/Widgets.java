package dev.junkfood.ceb;

import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;

/** A few messages for the bus's tests. */
final class Widgets {
    private Widgets() {}

    static BusBuilder builder(Store store) {
        return Bus.builder(store)
                .register(WidgetCreateCommand.class, WidgetCreatedEvent.class)
                .steppedByHand();
    }

    static BusBuilder doing(Action action) {
        return builder(new InMemoryStore()).register(ActCommand.class).service(Action.class, action);
    }

    interface Action {
        void run(CommandContext context) throws Exception;
    }

    static class ActCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) throws Exception {
            context.service(Action.class).run(context);
        }
    }

    static class WidgetCreateCommand extends BaseCommand {
        @NotBlank
        public String name;

        @Min(0)
        public int quantity;

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new WidgetCreatedEvent(name));
        }
    }

    static class WidgetCreatedEvent extends BaseEvent {
        @NotBlank
        public final String name;

        WidgetCreatedEvent(String name) {
            this.name = name;
        }
    }
}
