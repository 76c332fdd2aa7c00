package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.BINDER;
import static dev.junkfood.ceb.internal.binding.Samples.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.junkfood.ceb.binding.SafeToStore;
import dev.junkfood.ceb.binding.Sensitive;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import org.hibernate.validator.constraints.LuhnCheck;
import org.junit.jupiter.api.Test;

class SecretsTest {
    record Login(String user, @Sensitive String password) {
        Login {
            if ("rejected-value".equals(password)) {
                throw new IllegalArgumentException(password + " is too common");
            }
        }
    }

    record Vault(
            Login main,
            List<Login> others,
            Map<String, Login> byHost,
            @Sensitive Map<String, Integer> pins,
            @Sensitive int code) {}

    record Card(
            @Sensitive @LuhnCheck String number,
            @Sensitive @Size(min = 4, max = 8) String pin,

            @Sensitive @Size(min = 20, message = "${validatedValue} is short")
            String phrase,

            @Sensitive @Size(min = 20, message = "${formatter.format('%.4s', validatedValue)} is short")
            String hint) {}

    @Test
    void aFieldThatLooksSecretMustBeMarked() {
        record A(String password) {}
        record B(String old_password) {}
        record C(String apiToken) {}
        record D(String client_secret) {}
        record Nested(Map<String, List<C>> clients) {}
        Map.of(
                        A.class,
                        "password",
                        B.class,
                        "old_password",
                        C.class,
                        "apiToken",
                        D.class,
                        "client_secret",
                        Nested.class,
                        "apiToken")
                .forEach((type, field) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> BINDER.shape(type))
                        .withMessageContainingAll(field, "@Sensitive", "@SafeToStore"));
        record Marked(
                @SafeToStore String pageToken, @Sensitive A inside, String secretary, boolean passwordChanged) {}
        assertThat(BINDER.shape(Marked.class)
                        .data(new Marked("p", new A("x"), "s", true))
                        .values())
                .containsExactly("p", "[redacted]", "s", true);
    }

    @Test
    void sensitiveValuesAreRedactedAtEveryDepth() {
        MessageMapper<Vault> shape = BINDER.shape(Vault.class);
        Vault vault = new Vault(
                new Login("a", "first"),
                List.of(new Login("b", "second")),
                Map.of("h", new Login("c", "third")),
                Map.of("door", 4711),
                1234);
        assertThat(shape.hasSensitive()).isTrue();
        assertThat(shape.secrets(vault)).containsExactlyInAnyOrder("first", "second", "third", "4711", "1234");
        assertThat(shape.data(vault).toString()).doesNotContain("first", "second", "third", "door", "4711", "1234");
        assertThat(shape.read(shape.dataWithSecrets(vault))).isEqualTo(vault);
        assertThat(shape.read(shape.data(vault)))
                .isEqualTo(new Vault(
                        new Login("a", null),
                        List.of(new Login("b", null)),
                        Map.of("h", new Login("c", null)),
                        Map.of(),
                        0));
    }

    @Test
    void aSensitiveValueThatFailsIsInNoMessage() {
        assertThat(faults(
                        Card.class,
                        Map.of("number", "4111111111111112", "pin", "4", "phrase", "open sesame", "hint", "swordfish")))
                .containsExactly(
                        "hint: is not valid",
                        "number: the check digit for [redacted] is invalid, Luhn Modulo 10 checksum failed",
                        "phrase: [redacted] is short",
                        "pin: size must be between 4 and 8");
        assertThat(faults(
                        Vault.class,
                        Map.of("pins", Map.of("door", "sesame"), "main", Map.of("password", "rejected-value"))))
                .containsExactlyInAnyOrder("pins: must be a whole number", "main: [redacted] is too common");
    }

    record Key(String text) {
        Key {
            if (text.length() < 20) {
                throw new IllegalArgumentException(text + " is short");
            }
        }
    }

    @Test
    void whatAClassInsideASensitiveFieldSaysIsNotPassedOn() {
        record Holder(@Sensitive Key key) {}
        Map<String, Object> data = Map.of("key", Map.of("text", "sesame"));
        assertThat(faults(Holder.class, data)).containsExactly("key: is not valid");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BINDER.shape(Holder.class).read(data))
                .withMessageContaining("\"key\"")
                .withMessageNotContaining("sesame")
                .withNoCause();
    }
}
