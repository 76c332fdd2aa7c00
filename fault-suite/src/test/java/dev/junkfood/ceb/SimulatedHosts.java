package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.host.Host;

/** Reaches the builder's one package-private setting. */
public final class SimulatedHosts {
    private SimulatedHosts() {}

    public static BusBuilder on(Host host, BusBuilder builder) {
        return builder.host(host);
    }
}
