package dev.junkfood.ceb.cli;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ceb tail}. */
@Command(
        name = "tail",
        description = "Prints the last events as JSON, one a line and oldest first. It verifies nothing.")
final class Tail implements Callable<Integer> {
    private static final int BATCH = 1000;
    private static final long POLL_MILLIS = 250;

    @Mixin
    Source source = new Source();

    @Option(
            names = {"-n", "--lines"},
            paramLabel = "COUNT",
            description = "How many to print. Default: 10.")
    @Nullable
    Integer lines;

    @Option(
            names = "--after",
            paramLabel = "POSITION",
            description = "Print all that come after this position instead; 0 for the whole log.")
    @Nullable
    Long after;

    @Option(
            names = {"-f", "--follow"},
            description = "Go on printing new ones until stopped.")
    boolean follow;

    @Option(names = "--commands", description = "Print finished commands, by their sequence, instead of events.")
    boolean commands;

    private final Shell shell;

    Tail(Shell shell) {
        this.shell = shell;
    }

    @Override
    public Integer call() throws IOException {
        int count = lines == null ? 10 : lines;
        if (lines != null && after != null) {
            throw new IllegalArgumentException("--lines and --after both say where to start. Give one of them.");
        } else if (count < 0 || (after != null && after < 0)) {
            throw new IllegalArgumentException((count < 0 ? "--lines" : "--after") + " is negative. Give 0 or more.");
        } else if (source.isFile()) {
            tailFile(count);
        } else {
            try (StoredLog log = source.connect(shell)) {
                tailStore(log.audit(), count);
            }
        }
        return Ceb.DONE;
    }

    private void tailFile(int count) throws IOException {
        if (follow) {
            throw new IllegalArgumentException("An export does not grow. Leave out --follow, or give a MongoDB URI.");
        }
        Deque<String> last = new ArrayDeque<>();
        source.read(shell, export -> {
            ExportedRecords.each(export, commands ? "sequence" : "position", (place, json) -> {
                if (after == null) {
                    last.add(json);
                    if (last.size() > count) {
                        last.remove();
                    }
                } else if (place > after) {
                    shell.println(json);
                }
            });
            return last;
        });
        for (String json : last) {
            shell.println(json);
        }
    }

    private void tailStore(AuditLog audit, int count) throws IOException {
        long cursor = after != null
                ? after
                : Math.max(
                        0, list(audit, AuditQuery.all().newestFirst().limit(1)).next() - count);
        boolean answering = true;
        while (true) {
            try {
                Listing<? extends MessageRecord> batch =
                        list(audit, AuditQuery.all().after(cursor).limit(BATCH));
                for (MessageRecord record : batch.items()) {
                    shell.println(record.toJson());
                }
                cursor = batch.next();
                answering = true;
                if (batch.items().size() == BATCH) {
                    continue;
                }
            } catch (StoreUnavailableException e) {
                if (!follow) {
                    throw e;
                } else if (answering && !Thread.currentThread().isInterrupted()) {
                    shell.err().println("ceb: MongoDB is not answering. Trying again, from " + cursor + ".");
                }
                answering = false;
            }
            if (!follow || !waitForMore()) {
                return;
            }
        }
    }

    private Listing<? extends MessageRecord> list(AuditLog audit, AuditQuery query) {
        return commands ? audit.commands(query) : audit.events(query);
    }

    private static boolean waitForMore() {
        try {
            Thread.sleep(POLL_MILLIS);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
