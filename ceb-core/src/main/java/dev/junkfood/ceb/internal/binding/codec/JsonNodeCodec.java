package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A Jackson tree, stored as the plain data that it holds. A number comes back as the node that a parser would give. */
public record JsonNodeCodec(Class<?> type, AnyCodec plain) implements Codec {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (type.isInstance(sent)) {
            check(sent, place.room());
            return sent;
        }
        Object data = plain.bind(sent, place);
        return data == null ? null : read(data);
    }

    @Override
    public @Nullable Object write(Object value, WriteMode mode, int room) {
        Object data = data((JsonNode) value, room);
        return data == null ? null : plain.write(data, mode, room);
    }

    private static @Nullable Object data(JsonNode node, int room) {
        if (node.isObject()) {
            int inside = ConversionException.enter(room);
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            node.properties().forEach(field -> fields.put(field.getKey(), data(field.getValue(), inside)));
            return fields;
        }
        if (node.isArray()) {
            int inside = ConversionException.enter(room);
            return node.values().stream().map(item -> data(item, inside)).toList();
        }
        if (node.isNumber() && NumberCodec.decimal(node.numberValue()) != null) {
            return node.numberValue().equals(-0.0) ? 0.0 : node.numberValue();
        }
        if (node.isString() || node.isBoolean()) {
            return node.isString() ? node.stringValue() : node.booleanValue();
        }
        if (!node.isNull()) {
            throw new ConversionException("holds a node that is not plain JSON");
        }
        return null;
    }

    @Override
    public Object read(Object stored) {
        JsonNode node = node(stored);
        if (!type.isInstance(node)) {
            throw ConversionException.expected("what a " + type.getSimpleName() + " holds", stored);
        }
        return node;
    }

    private static JsonNode node(@Nullable Object data) {
        if (data instanceof Map<?, ?> fields) {
            ObjectNode object = NODES.objectNode();
            fields.forEach((name, value) -> object.set(String.valueOf(name), node(value)));
            return object;
        }
        if (data instanceof List<?> items) {
            return NODES.arrayNode()
                    .addAll(items.stream().map(JsonNodeCodec::node).toList());
        }
        if (data == null || data instanceof Boolean) {
            return data == null ? NODES.nullNode() : NODES.booleanNode((Boolean) data);
        }
        BigDecimal number = NumberCodec.decimal(data);
        return number == null ? NODES.stringNode((String) new TextCodec().read(data)) : number(number);
    }

    private static JsonNode number(BigDecimal number) {
        if (number.scale() == 0) {
            BigInteger whole = number.toBigInteger();
            if (whole.bitLength() < Integer.SIZE) {
                return NODES.numberNode(whole.intValue());
            }
            return whole.bitLength() < Long.SIZE ? NODES.numberNode(whole.longValue()) : NODES.numberNode(whole);
        }
        double nearest = number.doubleValue();
        boolean exact = Double.isFinite(nearest)
                && BigDecimal.valueOf(nearest).toString().equals(number.toString());
        return exact ? NODES.numberNode(nearest) : NODES.numberNode(number);
    }

    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        if (!Objects.equals(write(sent, mode, DEEPEST), write(copy, mode, DEEPEST))) {
            throw ConversionException.changed();
        }
    }

    @Override
    public boolean takesAnyText() {
        return type == JsonNode.class;
    }
}
