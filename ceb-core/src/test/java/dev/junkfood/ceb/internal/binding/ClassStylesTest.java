package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.BINDER;
import static dev.junkfood.ceb.internal.binding.Samples.bound;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.junkfood.ceb.binding.Violation;
import jakarta.validation.constraints.NotBlank;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ClassStylesTest {
    public static class Base<V> {
        public static String shared = "static";
        public transient Thread cache;
        public V inherited;
        private String id = "own";

        public String id() {
            return id;
        }

        void stamp(String id) {
            this.id = id;
        }
    }

    public static class Bean extends Base<Long> {
        private String fullName = "nobody";
        private boolean isActive;

        public String getFullName() {
            return fullName;
        }

        public void setFullName(String fullName) {
            if (fullName.contains("!")) {
                throw new IllegalArgumentException("must not shout");
            }
            this.fullName = fullName;
        }

        public boolean isActive() {
            return isActive;
        }

        public void setActive(boolean active) {
            isActive = active;
        }

        public String getGreeting() {
            return "Hello " + fullName;
        }
    }

    public static class Fixed extends Base<String> {
        public final String id;
        private final int count;

        Fixed() {
            this("none", 7);
        }

        public Fixed(String id, int count) {
            this.id = id;
            this.count = count;
        }

        public int count() {
            return count;
        }
    }

    record Range(Integer from, Integer to, List<String> notes, Optional<String> label) {
        Range {
            notes = List.copyOf(notes);
            if (from > to) {
                throw new IllegalArgumentException("must not end before it starts");
            }
        }
    }

    public static class Node {
        public List<Node> children = new ArrayList<>();
    }

    @Test
    void aBeansDataIsItsInheritedAndAccessibleFields() {
        Bean bean = bound(Bean.class, Map.of("inherited", "5", "is_active", "on"));
        assertThat(BINDER.shape(Bean.class).data(bean))
                .containsExactly(entry("inherited", 5L), entry("full_name", "nobody"), entry("is_active", true));
        assertThat(faults(Bean.class, Map.of("fullName", "Hey!"))).containsExactly("fullName: must not shout");
    }

    @Test
    void finalFieldsTakeTheirDefaultsFromTheConstructorWithNoParameters() {
        Fixed fixed = bound(Fixed.class, Map.of("id", "a", "inherited", "b"));
        assertThat(BINDER.shape(Fixed.class).data(fixed))
                .containsExactly(entry("inherited", "b"), entry("id", "a"), entry("count", 7L));
    }

    @Test
    void whatAConstructorRefusesIsAViolation() {
        assertThat(bound(Range.class, Map.of("from", 1, "to", 2)))
                .isEqualTo(new Range(1, 2, List.of(), Optional.empty()));
        assertThat(faults(Range.class, Map.of("to", 2))).containsExactly("from: is required");
        assertThat(faults(Range.class, Map.of("from", "x", "to", 2))).containsExactly("from: must be a whole number");
        BindingResult<Range> backwards = BINDER.shape(Range.class).bind(Map.of("from", 3, "to", 2));
        assertThat(backwards.violations()).containsExactly(new Violation("", "must not end before it starts"));
        assertThat(backwards.message()).isNotNull();
    }

    @Test
    void aCycleIsNamedAndNeverOverflowsTheStack() {
        MessageMapper<Node> shape = BINDER.shape(Node.class);
        Node node = new Node();
        node.children.add(node);
        Map<String, Object> params = new HashMap<>();
        params.put("children", List.of(params));
        assertThat(shape.validate(node))
                .containsExactly(new Violation("children", "is nested too deeply, or contains itself"));
        assertThat(shape.bind(params).violations())
                .extracting(Violation::message)
                .containsExactly("is nested too deeply, or contains itself");
        assertThatIllegalArgumentException().isThrownBy(() -> shape.data(node)).withMessageContaining("\"children\"");
    }

    public static class NoWayIn {
        public final String name;

        NoWayIn(int number) {
            name = "n" + number;
        }
    }

    public static class Unreachable {
        @NotBlank
        String name;
    }

    @Test
    void anUnusableClassIsRefusedWithItsFieldAndTheRemedy() {
        record Dated(Calendar when) {}
        record Outer(List<Dated> inner) {}
        record Twice(String giftWrap, String gift_wrap) {}
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BINDER.shape(Outer.class))
                .withMessageContainingAll("Dated", "\"when\"", "Instant", "Outer");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BINDER.shape(Twice.class))
                .withMessageContainingAll("giftWrap", "gift_wrap", "Rename");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BINDER.shape(NoWayIn.class))
                .withMessageContainingAll("NoWayIn", "-parameters");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BINDER.shape(Unreachable.class))
                .withMessageContainingAll("\"name\"", "public");
    }

    @Test
    void storedDataSurvivesChangesToTheClass() {
        MessageMapper<Samples.Widget> shape = BINDER.shape(Samples.Widget.class);
        Map<String, Object> stored = new HashMap<>(Map.of("gone", 1L, "owner", "me", "price", -1L));
        stored.put("color", null);
        Samples.Widget widget = shape.read(stored);
        assertThat(Arrays.<Object>asList(widget.owner, widget.color, widget.quantity, widget.price))
                .containsExactly("me", null, 1, new BigDecimal("-1"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> shape.read(Map.of("sizes", List.of(1L, "2"))))
                .withMessageContaining("\"sizes[1]\" must be a whole number");
    }

    @Test
    void dataIsADeepUnmodifiableSnapshot() {
        Node node = new Node();
        node.children.add(new Node());
        Map<String, Object> data = BINDER.shape(Node.class).data(node);
        node.children.clear();
        assertThat(data).isEqualTo(Map.of("children", List.of(Map.of("children", List.of()))));
        assertThatThrownBy(() -> data.put("children", "x")).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(((List<?>) data.get("children"))::clear).isInstanceOf(UnsupportedOperationException.class);
    }
}
