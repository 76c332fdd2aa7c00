package dev.junkfood.ceb.spring.internal.mongo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.MongoClientSettings;
import com.mongodb.MongoCredential;
import com.mongodb.ServerAddress;
import java.util.Arrays;
import org.bson.UuidRepresentation;
import org.junit.jupiter.api.Test;
import org.springframework.mock.env.MockEnvironment;

/** These only read settings, and connect to nothing. */
class BootMongoPropertiesTest {
    @Test
    void separatePropertiesGiveTheServersAndTheCredential() {
        MongoClientSettings settings = properties(
                        "host=one.invalid",
                        "port=1",
                        "additional-hosts=two.invalid:2",
                        "replica-set-name=set",
                        "username=a@b",
                        "password=p: /+%ü",
                        "authentication-database=admin",
                        "ssl.enabled=true",
                        "representation.uuid=standard")
                .settings();

        assertThat(settings.getClusterSettings().getHosts())
                .containsExactly(new ServerAddress("one.invalid", 1), new ServerAddress("two.invalid", 2));
        assertThat(settings.getClusterSettings().getRequiredReplicaSetName()).isEqualTo("set");
        assertThat(settings.getCredential())
                .isEqualTo(MongoCredential.createCredential("a@b", "admin", "p: /+%ü".toCharArray()));
        assertThat(settings.getSslSettings().isEnabled()).isTrue();
        assertThat(settings.getUuidRepresentation()).isEqualTo(UuidRepresentation.STANDARD);
    }

    @Test
    void withNoneTheDefaultIsSpringBoots() {
        assertThat(properties().nameAServer()).isFalse();
        assertThat(properties().settings().getClusterSettings().getHosts())
                .containsExactly(new ServerAddress("localhost", 27017));
    }

    @Test
    void whatCannotBeHonouredIsRefused() {
        assertThatThrownBy(properties("ssl.bundle=own")::settings).hasMessageContaining("spring-boot-starter-mongodb");
        assertThatThrownBy(properties("uri=http://one.invalid")::settings)
                .hasMessageContaining(BootMongoProperties.PREFIX + "uri is wrong");
    }

    private static BootMongoProperties properties(String... pairs) {
        MockEnvironment environment = new MockEnvironment();
        Arrays.stream(pairs)
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> environment.setProperty(BootMongoProperties.PREFIX + pair[0], pair[1]));
        return new BootMongoProperties(environment);
    }
}
