package dev.junkfood.ceb.store;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

final class InMemoryLedger implements Ledger {
    private final NavigableMap<Long, Map<String, Object>> pages = new TreeMap<>();
    private final Records commands = new Records("sequence");
    private final Records events = new Records("position");

    @Override
    public synchronized boolean append(Map<String, Object> page) {
        return pages.putIfAbsent((Long) page.get("_id"), page) == null;
    }

    @Override
    public synchronized Optional<Map<String, Object>> lastPageAbove(long number) {
        return Optional.ofNullable(pages.tailMap(number, false).lastEntry()).map(Map.Entry::getValue);
    }

    @Override
    public synchronized List<Map<String, Object>> pagesFrom(long number, int limit) {
        return pages.tailMap(number, true).values().stream().limit(limit).toList();
    }

    @Override
    public synchronized void copy(RecordKind kind, List<Map<String, Object>> records) {
        records.forEach(records(kind)::add);
    }

    @Override
    public synchronized List<Map<String, Object>> find(RecordKind kind, Collection<String> ids) {
        return ids.stream()
                .distinct()
                .map(records(kind).byId::get)
                .filter(Objects::nonNull)
                .toList();
    }

    @Override
    public synchronized List<Map<String, Object>> query(RecordQuery query) {
        RecordQuery.Order order = query.order();
        List<Map<String, Object>> sorted = records(query.kind()).narrowest(query.anyOf());
        int from = firstAbove(sorted, order.field(), order.above());
        int to = firstAbove(sorted, order.field(), order.through());
        List<Map<String, Object>> found = new ArrayList<>();
        for (int i = 0; i < to - from && found.size() < order.limit(); i++) {
            Map<String, Object> record = sorted.get(order.descending() ? to - 1 - i : from + i);
            if (matches(record, query)) {
                found.add(record);
            }
        }
        return found;
    }

    @Override
    public void forEachKey(RecordKind kind, Consumer<Map<String, Object>> action) {
        List<Map<String, Object>> all;
        synchronized (this) {
            all = List.copyOf(kind == RecordKind.PAGE ? pages.values() : records(kind).inOrder);
        }
        all.forEach(action);
    }

    synchronized void replace(RecordKind kind, ErasableRecords.Replacement replacement) {
        Map<String, Object> stored =
                records(kind).byId.get(replacement.expected().get("_id"));
        if (stored != null
                && Objects.equals(
                        stored.get("erased_by"), replacement.expected().get("erased_by"))) {
            records(kind).replace(stored, replacement.next());
        }
    }

    private Records records(RecordKind kind) {
        return kind == RecordKind.COMMAND ? commands : events;
    }

    private static boolean matches(Map<String, Object> record, RecordQuery query) {
        Instant createdAt = (Instant) requireNonNull(record.get("created_at"));
        return (query.from() == null || !createdAt.isBefore(query.from()))
                && (query.until() == null || createdAt.isBefore(query.until()))
                && query.anyOf().entrySet().stream()
                        .allMatch(filter -> values(record, filter.getKey()).stream()
                                .anyMatch(value -> value instanceof String text
                                        && filter.getValue().contains(text)));
    }

    private static List<?> values(Map<String, Object> record, String field) {
        Object value = record.get(field);
        return value instanceof List<?> items ? items : value == null ? List.of() : List.of(value);
    }

    private static int firstAbove(List<Map<String, Object>> sorted, String field, long bound) {
        int low = 0;
        int high = sorted.size();

        while (low < high) {
            int middle = (low + high) >>> 1;
            if (number(sorted.get(middle), field) <= bound) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static long number(Map<String, Object> record, String field) {
        return (Long) requireNonNull(record.get(field));
    }

    /** One kind of record, by id and in order. An index on a field is built when a query first needs it. */
    private static final class Records {
        private static final List<String> INDEXED = List.of("subject", "command_id", "correlation_id", "people");

        final Map<Object, Map<String, Object>> byId = new HashMap<>();
        final List<Map<String, Object>> inOrder = new ArrayList<>();
        private final Map<String, Map<Object, List<Map<String, Object>>>> indexes = new HashMap<>();
        private final String orderField;

        Records(String orderField) {
            this.orderField = orderField;
        }

        void add(Map<String, Object> record) {
            if (byId.putIfAbsent(record.get("_id"), record) == null) {
                insertInOrder(inOrder, record);
                indexes.forEach((field, index) -> index(index, field, record));
            }
        }

        void replace(Map<String, Object> stored, Map<String, Object> next) {
            byId.remove(stored.get("_id"));
            inOrder.remove(firstAbove(inOrder, orderField, number(stored, orderField)) - 1);
            indexes.forEach((field, index) -> values(stored, field).forEach(value -> {
                List<Map<String, Object>> sorted = requireNonNull(index.get(value));
                sorted.remove(firstAbove(sorted, orderField, number(stored, orderField)) - 1);
            }));
            add(next);
        }

        List<Map<String, Object>> narrowest(Map<String, List<String>> anyOf) {
            for (String field : INDEXED) {
                List<String> values = anyOf.get(field);
                if (values != null && values.size() == 1) {
                    return indexes.computeIfAbsent(field, this::newIndex).getOrDefault(values.get(0), List.of());
                }
            }
            return inOrder;
        }

        private Map<Object, List<Map<String, Object>>> newIndex(String field) {
            Map<Object, List<Map<String, Object>>> index = new HashMap<>();
            inOrder.forEach(record -> index(index, field, record));
            return index;
        }

        private void index(Map<Object, List<Map<String, Object>>> index, String field, Map<String, Object> record) {
            for (Object value : values(record, field)) {
                insertInOrder(index.computeIfAbsent(value, key -> new ArrayList<>(2)), record);
            }
        }

        private void insertInOrder(List<Map<String, Object>> sorted, Map<String, Object> record) {
            sorted.add(firstAbove(sorted, orderField, number(record, orderField)), record);
        }
    }
}
