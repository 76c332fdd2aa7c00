package dev.junkfood.ceb.store;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

final class InMemorySubscriptions implements SubscriptionRows {
    private final Map<String, Map<String, Object>> rows = new TreeMap<>();

    @Override
    public synchronized boolean insert(Map<String, Object> row) {
        return rows.putIfAbsent((String) row.get("_id"), row) == null;
    }

    @Override
    public synchronized boolean replace(long revision, Map<String, Object> row) {
        String name = (String) row.get("_id");
        Map<String, Object> stored = rows.get(name);
        if (stored == null || !Objects.equals(stored.get("revision"), revision)) {
            return false;
        }
        rows.put(name, row);
        return true;
    }

    @Override
    public synchronized Optional<Map<String, Object>> find(String name) {
        return Optional.ofNullable(rows.get(name));
    }

    @Override
    public synchronized List<Map<String, Object>> all() {
        return List.copyOf(rows.values());
    }
}
