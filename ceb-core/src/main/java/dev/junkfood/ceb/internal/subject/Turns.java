package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.host.Gate;
import dev.junkfood.ceb.internal.host.Host;
import java.util.HashMap;
import java.util.Map;

/** Lines up this process's commands on each subject, so that only the first of them contends in the store. */
public final class Turns {
    private final Host host;
    private final Map<String, Line> lines = new HashMap<>();

    public Turns(Host host) {
        this.host = host;
    }

    /** Returns false if the turn did not come in time. */
    public boolean take(String subject, long nanos) {
        Line line;
        synchronized (this) {
            line = lines.computeIfAbsent(subject, key -> new Line(new Gate(host)));
            line.members++;
        }
        boolean entered = line.gate.enter(nanos);
        if (!entered) {
            quit(subject);
        }
        return entered;
    }

    public void end(String subject) {
        quit(subject).gate.leave();
    }

    private synchronized Line quit(String subject) {
        Line line = requireNonNull(lines.get(subject));
        if (--line.members == 0) {
            lines.remove(subject);
        }
        return line;
    }

    private static final class Line {
        final Gate gate;
        int members;

        Line(Gate gate) {
            this.gate = gate;
        }
    }
}
