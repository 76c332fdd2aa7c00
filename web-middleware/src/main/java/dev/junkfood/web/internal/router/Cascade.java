package dev.junkfood.web.internal.router;

/** The header by which a route passes, as in Rack. */
public final class Cascade {
    public static final String HEADER = "X-Cascade";
    public static final String PASS = "pass";

    private Cascade() {}
}
