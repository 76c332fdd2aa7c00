package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.message.EventCatalog;
import dev.junkfood.ceb.store.EventRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * Decides what the node that holds a subscription does with each event, while other versions of the application may want
 * other events than it does. It holds what was known just before one batch was read.
 */
final class VersionRules {
    private final Version own;
    private final boolean typed;
    private final EventCatalog catalog;
    private final Supplier<EventCatalog.Types> types;
    private final SubscriptionState state;
    private final List<Version> others = new ArrayList<>();
    private final Set<Version> newer = new HashSet<>();
    private final Instant now;
    private final Waits waits;

    /** {@code typed} says whether the handler takes objects, so that it needs each event's class. */
    VersionRules(Version own, boolean typed, EventCatalog catalog, SubscriptionState state, Instant now, Waits waits) {
        this.own = own;
        this.typed = typed;
        this.catalog = catalog;
        this.state = state;
        this.now = now;
        this.waits = waits;
        if (own.types().isEmpty()) {
            types = catalog::read;
        } else {
            EventCatalog.Types read = catalog.read();
            types = () -> read;
        }
        boolean afterOwn = false;
        for (Version version : state.versions()) {
            if (version.id().equals(own.id())) {
                afterOwn = true;
            } else if (others.add(version) && afterOwn) {
                newer.add(version);
            }
        }
    }

    /** Returns the stored names that need a decision; empty for all. */
    Set<String> typesToRead() {
        if (own.types().isEmpty()
                || others.stream().anyMatch(other -> other.types().isEmpty() && isAwaited(other))) {
            return Set.of();
        }
        Set<String> names = new TreeSet<>(types.get().newNamesOf(own.types()));
        names.addAll(types.get().addedLater().keySet());
        others.forEach(other -> names.addAll(other.types()));
        names.removeIf(name -> state.isPassed(name) && !mustWaitFor(name));
        names.addAll(own.types());
        return names;
    }

    Decision decide(EventRecord event) {
        String type = event.type();
        if (!own.wants(type)) {
            if (mustWaitFor(type)) {
                return Decision.WAIT;
            }
            return (others.stream().anyMatch(other -> other.wants(type)) || isUndeclared(type) || state.isIgnored(type))
                    ? Decision.PASS
                    : Decision.SKIP;
        }
        if (!typed || catalog.canRead(event)) {
            return Decision.DELIVER;
        } else if (state.isIgnored(type)) {
            return Decision.PASS;
        }
        // An event whose class is simply gone is delivered, and fails.
        boolean forAnother = types.get().isFromNewerVersion(event)
                || others.stream()
                        .anyMatch(other -> other.wants(type) && other.until().isAfter(now));
        return forAnother ? Decision.WAIT : Decision.DELIVER;
    }

    /** For a type that this node does not want. */
    private boolean mustWaitFor(String type) {
        if (state.isIgnored(type)) {
            return false;
        }
        boolean wanted = others.stream()
                .anyMatch(other ->
                        other.wants(type) && (isAwaited(other) || (newer.contains(other) && !catalog.knows(type))));
        // A node publishes its types when it is built, and subscribes a moment later.
        EventCatalog.Entry added = types.get().addedLater().get(type);
        boolean aboutToBeWanted = added != null
                && isUndeclared(type)
                && added.at().plus(waits.lease()).isAfter(now);
        return wanted || aboutToBeWanted || types.get().newNamesOf(own.types()).contains(type);
    }

    /** Returns whether a type is so new that no version which knows it has said whether it wants it. */
    private boolean isUndeclared(String type) {
        EventCatalog.Entry added = types.get().addedLater().get(type);
        return added != null && others.stream().noneMatch(other -> other.catalogRevision() >= added.revision());
    }

    /** A newer version that has just stopped is probably restarting. An older one is probably being replaced. */
    private boolean isAwaited(Version other) {
        return other.until()
                .plus(newer.contains(other) ? waits.restart() : Duration.ZERO)
                .isAfter(now);
    }

    enum Decision {
        DELIVER,
        /** No version wants it. */
        SKIP,
        /** Go past it, and note that in the row, in case a version that wants it starts later. */
        PASS,
        /** Leave it, and the subscription, to a node of another version. */
        WAIT
    }

    /** How long another version has to subscribe after it was built, and to come back after it stopped. */
    record Waits(Duration lease, Duration restart) {}
}
