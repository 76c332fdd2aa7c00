package dev.junkfood.ceb.internal.subject;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What this node remembers of a subject. It is all about committed events, so another writer cannot make it wrong. */
public final class CachedSubject {
    private static final int MOST_FOLDS = 8;

    private final Deque<Fold> folds = new ArrayDeque<>(2);
    private Latest latest = new Latest(0, null);

    synchronized Latest latest() {
        return latest;
    }

    synchronized void reached(Latest next) {
        if (next.version() >= latest.version()) {
            latest = next;
        }
    }

    /** Returns the remembered fold with this very function and an equal start, unless it is past the version. */
    public synchronized Optional<Fold> fold(Object function, Object initial, long version) {
        return folds.stream()
                .filter(fold -> fold.isOf(function) && fold.initial().equals(initial) && fold.version() <= version)
                .findFirst();
    }

    public synchronized void remember(Fold fold) {
        // By class, so that a lambda which captures, and is a new object each time, takes one place and not all.
        folds.removeIf(other -> other.function().getClass() == fold.function().getClass());
        folds.addFirst(fold);
        if (folds.size() > MOST_FOLDS) {
            folds.removeLast();
        }
    }

    /** A subject's version, and the command that holds it if that was not yet sequenced. */
    record Latest(long version, @Nullable String unsequencedCommand) {}

    /** The state that a function made of a subject's events up to a version. */
    public record Fold(Object function, Object initial, long version, Object state) {
        boolean isOf(Object other) {
            return function == other;
        }
    }
}
