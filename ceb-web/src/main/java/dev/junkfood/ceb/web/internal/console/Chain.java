package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.MessageRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Commands and events as a tree, each under its cause. */
record Chain(List<Step> steps) {
    private static final int DEEPEST_INDENT = 8;

    record Step(int indent, Row row) {}

    /** A record whose cause is not among these starts a tree of its own. */
    static Chain of(List<? extends MessageRecord> records) {
        Set<String> ids = records.stream().map(MessageRecord::id).collect(Collectors.toSet());
        Map<String, List<MessageRecord>> byCause = new HashMap<>();
        records.forEach(record -> byCause.computeIfAbsent(
                        causeOf(record).filter(ids::contains).orElse(""), cause -> new ArrayList<>())
                .add(record));
        List<Step> steps = new ArrayList<>();
        addEffects("", 0, byCause, steps);
        return new Chain(steps);
    }

    private static void addEffects(
            String cause, int depth, Map<String, List<MessageRecord>> byCause, List<Step> steps) {
        for (MessageRecord record : Objects.requireNonNullElse(byCause.remove(cause), List.<MessageRecord>of())) {
            steps.add(new Step(Math.min(depth, DEEPEST_INDENT), Row.of(record)));
            addEffects(record.id(), depth + 1, byCause, steps);
        }
    }

    private static Optional<String> causeOf(MessageRecord record) {
        return Optional.ofNullable(record.fields().get(record instanceof CommandRecord ? "causation_id" : "command_id"))
                .map(Object::toString);
    }
}
