package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.tracing.Tracing;

/** Puts a trace into every record of this version's nodes, which the release's nodes must read, perform and sequence. */
final class FixedTrace implements Tracing {
    static void addTo(BusBuilder builder) {
        builder.tracing(new FixedTrace());
    }

    @Override
    public String current() {
        return "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01";
    }

    @Override
    public Span performing(CommandRecord command) {
        return thrown -> {};
    }

    @Override
    public Span handling(String subscription, EventRecord event) {
        return thrown -> {};
    }
}
