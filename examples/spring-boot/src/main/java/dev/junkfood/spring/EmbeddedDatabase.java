package dev.junkfood.spring;

import com.mongodb.ConnectionString;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.mongodb.autoconfigure.MongoConnectionDetails;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Points Spring's MongoClient at the embedded server, unless {@code spring.mongodb.uri} names another. */
@Configuration
@ConditionalOnProperty(name = "spring.mongodb.uri", havingValue = "embedded", matchIfMissing = true)
class EmbeddedDatabase {
    @Bean
    EmbeddedMongo embeddedMongo(@Value("${widgets.data}") String folder) {
        return EmbeddedMongo.onFolder(Path.of(folder));
    }

    @Bean
    MongoConnectionDetails connection(EmbeddedMongo server) {
        return () -> new ConnectionString(server.uri());
    }
}
