package dev.junkfood.ceb.spring.internal.settings;

import static dev.junkfood.ceb.spring.internal.settings.SetupException.apply;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Limits;
import dev.junkfood.ceb.retry.RetryPolicy;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** Hands the properties to a builder. */
public final class BuilderSettings {
    private BuilderSettings() {}

    /** Sets what decides a command's outcome, which the test slice needs too. */
    public static void ofInput(BusProperties properties, BusBuilder builder) {
        apply("ceb.locale", properties.locale(), builder::locale);
        if (properties.ignoreUnknownParameters()) {
            builder.ignoreUnknownParameters();
        }
        BusProperties.Sizes sizes = properties.limits();
        Limits limits = Limits.defaults();
        limits = with(limits, "command-bytes", bytes(sizes.commandBytes()), Limits::withCommandBytes);
        limits = with(limits, "event-bytes", bytes(sizes.eventBytes()), Limits::withEventBytes);
        limits = with(limits, "events", sizes.events(), Limits::withEvents);
        builder.limits(with(limits, "depth", sizes.depth(), Limits::withDepth));
    }

    /** Sets how this node works and waits, and its keys. */
    public static void ofNode(BusProperties properties, BusBuilder builder) {
        apply("ceb.workers", properties.workers(), builder::workers);
        apply("ceb.lease", properties.lease(), builder::lease);
        apply("ceb.subject-wait", properties.subjectWait(), builder::subjectWait);
        apply("ceb.store-wait", properties.storeWait(), builder::storeWait);
        apply("ceb.outage-wait", properties.outageWait(), builder::outageWait);
        apply("ceb.close-wait", properties.closeWait(), builder::closeWait);
        apply("ceb.cached-subjects", properties.cachedSubjects(), builder::cachedSubjects);
        BusProperties.Retries retries = properties.retries();
        apply(
                retries.attempts() < 1 ? "ceb.retries.attempts" : "ceb.retries.first-wait or ceb.retries.longest-wait",
                retries,
                given -> builder.retries(new RetryPolicy(given.attempts(), given.firstWait(), given.longestWait())));
        if (properties.delayAll()) {
            builder.delayAll();
        }
        if (properties.steppedByHand()) {
            builder.steppedByHand();
        }
        KeySettings.setSigningKeys(properties, builder);
        KeySettings.setEncryptionKeys(properties, builder);
    }

    /** Returns the command that a property names. */
    public static Class<? extends Command> command(Bus bus, String property, String name) {
        return bus.commandType(name)
                .orElseThrow(() -> new SetupException(
                        property + " lists \"" + name + "\", and no command has that name.",
                        "Use the name that the command is sent by, such as widget_create for the class WidgetCreate."));
    }

    private static Limits with(
            Limits limits, String name, @Nullable Integer value, BiFunction<Limits, Integer, Limits> change) {
        return value == null ? limits : SetupException.naming("ceb.limits." + name, () -> change.apply(limits, value));
    }

    private static @Nullable Integer bytes(@Nullable DataSize size) {
        return size == null ? null : (int) Math.max(0, Math.min(size.toBytes(), Integer.MAX_VALUE));
    }
}
