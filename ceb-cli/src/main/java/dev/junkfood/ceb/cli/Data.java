package dev.junkfood.ceb.cli;

import dev.junkfood.ceb.store.MessageRecord;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ceb data}. */
@Command(
        name = "data",
        description = "Prints every record that holds a personal value of one person's, as JSON, one a line.")
final class Data implements Callable<Integer> {
    @Mixin
    Source source = new Source();

    @Option(names = "--person", paramLabel = "ID", required = true, description = "The person's id.")
    String person = "";

    private final Shell shell;

    Data(Shell shell) {
        this.shell = shell;
    }

    @Override
    public Integer call() throws IOException {
        try (StoredLog log = source.connectOnly(shell, "data")) {
            for (MessageRecord record : log.audit().dataOf(person)) {
                shell.println(record.toJson());
            }
        }
        return Ceb.DONE;
    }
}
