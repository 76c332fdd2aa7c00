package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Registry;
import dev.junkfood.ceb.internal.queue.Performer;
import dev.junkfood.ceb.internal.queue.QueueCipher;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a claimed row back into its command, from the data as it was sent, and makes an attempt. */
public final class QueuePerformer implements Performer {
    private static final Logger LOG = LoggerFactory.getLogger(QueuePerformer.class);

    private final Registry<Object> commands;
    private final AttemptRunner attempts;
    private final QueueCipher cipher;
    private final Observers observers;

    public QueuePerformer(Registry<Object> commands, AttemptRunner attempts, QueueCipher cipher, Observers observers) {
        this.commands = commands;
        this.attempts = attempts;
        this.cipher = cipher;
        this.observers = observers;
    }

    @Override
    public Performed perform(PendingRow claimed) {
        CommandRecord record = claimed.command().orElseThrow();
        MessageClass<Object> type = commands.named(record.type());
        Object sealed = claimed.fields().get("sealed");
        Supplier<Object> command =
                () -> type.read(record, sealed == null ? record.data() : cipher.open(record.id(), sealed.toString()));
        AttemptRunner.Result result = observers.time(
                type.name,
                () -> attempts.commit(attempts.perform(claimed, type, command, null, null)),
                ended -> ended.committed() && ended.failure() == null
                        ? ended.command().status().toString()
                        : "failed");
        Throwable failure = result.failure();
        if (result.command().status() == CommandStatus.DEAD) {
            LOG.error(
                    "The queued command {} {} is a dead letter after {} attempts.",
                    type.name,
                    record.id(),
                    record.attempts(),
                    failure);
        } else if (result.failure() != null && record.attempts() == 1 && !result.putBack()) {
            LOG.warn("The queued command {} {} failed, and will be tried again.", type.name, record.id(), failure);
        }
        return new Performed(result.row(), result.putBack());
    }
}
