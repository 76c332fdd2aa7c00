package dev.junkfood.ceb.subscription.internal;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.store.EventRecord;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands new events to a handler in this process. Its position is not stored, and a failure is logged and passed. */
public final class Listener implements Follower {
    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

    private final Node node;
    private final Feed feed;
    private final Loop loop;
    private final Runnable wake;
    private long position;

    public Listener(Node node, Delivery delivery) {
        this.node = node;
        this.feed = new Feed(node, Set.of(), delivery);
        this.position = node.sequencer.current().lastPosition();
        this.loop = node.loops.create("listener", forced -> step());
        this.wake = loop::wake;
    }

    @Override
    public void start() {
        node.sequencer.follow(wake);
        node.loops.start(loop);
    }

    @Override
    public void stop() {
        node.sequencer.unfollow(wake);
        loop.stop();
    }

    @Override
    public void join(long deadline) {
        loop.join(deadline);
    }

    private long step() {
        Feed.Batch batch = feed.after(position);
        for (EventRecord event : batch.events()) {
            if (loop.isStopping()) {
                break;
            }
            feed.deliver(event)
                    .ifPresent(failure ->
                            LOG.error("A listener failed on the event {}, and goes on.", event.id(), failure));
        }
        boolean moved = batch.end() != position;
        position = batch.end();
        return moved ? 0 : Host.FOREVER;
    }
}
