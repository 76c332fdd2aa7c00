package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.store.EventRecord;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands new events to a handler in this process. Its position is not stored, and a failure is logged and passed. */
final class Listener implements Subscriber {
    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

    private final Sequencer sequencer;
    private final Loops loops;
    private final EventReader events;
    private final Loop loop;

    private long position;

    Listener(Sequencer sequencer, Loops loops, EventReader events) {
        this.sequencer = sequencer;
        this.loops = loops;
        this.events = events;
        this.position = sequencer.current().lastPosition();
        this.loop = loops.create("listener", forced -> step());
    }

    @Override
    public void start() {
        sequencer.follow(loop);
        loops.start(loop);
    }

    @Override
    public void stop() {
        sequencer.unfollow(loop);
        loop.stop();
    }

    @Override
    public void join(long deadline) {
        loop.join(deadline);
    }

    private long step() {
        EventReader.Batch batch = events.between(position, events.lastPosition(), Set.of());
        for (EventRecord event : batch.events()) {
            if (loop.isStopping()) {
                break;
            }
            events.deliver(event)
                    .ifPresent(failure ->
                            LOG.error("A listener failed on the event {}, and goes on.", event.id(), failure));
        }
        boolean moved = batch.end() != position;
        position = batch.end();
        return moved ? 0 : Host.FOREVER;
    }
}
