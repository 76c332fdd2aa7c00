package dev.junkfood.testservers;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses the server for a test that can run on any. Thread-safe. */
public final class TestServers {
    /** The system property that the profile {@code mongod} sets. */
    static final String PROPERTY = "junkfood.mongod";

    private static @Nullable Mongod shared;

    private TestServers() {}

    /** Returns whether the build runs under {@code -Pmongod}. */
    public static boolean startsMongod() {
        return Boolean.getBoolean(PROPERTY);
    }

    /** Returns {@code MONGODB_URI}, if it is set. */
    public static Optional<String> givenUri() {
        return Optional.ofNullable(System.getenv("MONGODB_URI")).filter(uri -> !uri.isBlank());
    }

    /**
     * Returns {@code MONGODB_URI}, or else under {@code -Pmongod} the {@linkplain #standalone() shared server}. When it is
     * empty, the test uses the embedded server.
     */
    public static Optional<String> realUri() {
        return givenUri().or(() -> startsMongod() ? Optional.of(standalone().uri()) : Optional.empty());
    }

    /** Returns the standalone server that this JVM's tests share. It ends with the JVM, so do not close or pause it. */
    public static synchronized Mongod standalone() {
        if (shared == null) {
            shared = Mongod.start();
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }
}
