package dev.junkfood.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.spec.X509EncodedKeySpec;
import org.junit.jupiter.api.Test;

class RecipesTests {
    @Test
    void basicCredentialsGoBothWays() {
        // snippet: recipe-basic
        String header = "Basic " + Base64.encodeText("shop" + ":" + "pass:word");

        String[] userAndPassword =
                Base64.decodeText(header.substring("Basic ".length())).split(":", 2);
        // end snippet

        assertThat(header).isEqualTo("Basic c2hvcDpwYXNzOndvcmQ=");
        assertThat(userAndPassword).containsExactly("shop", "pass:word");
    }

    @Test
    void aJwtsSegmentsAreRead() {
        String jwt = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiI3In0.-_8";
        // snippet: recipe-jwt
        Decoder segment = Base64.strictDecoder().urlSafe().withoutPadding();
        String[] segments = jwt.split("\\.", -1);
        String claims = segment.decodeText(segments[1]);
        byte[] signature = segment.decode(segments[2]);
        // end snippet

        assertThat(claims).isEqualTo("{\"sub\":\"7\"}");
        assertThat(signature).containsExactly(-5, -1);
    }

    @Test
    void aKeySurvivesPem() throws Exception {
        byte[] der =
                KeyPairGenerator.getInstance("EC").generateKeyPair().getPublic().getEncoded();
        // snippet: recipe-pem
        String body = Base64.encoder().lines(64, "\n").encode(der);
        String pem = "-----BEGIN PUBLIC KEY-----\n" + body + "\n-----END PUBLIC KEY-----\n";

        byte[] read = Base64.decode(pem.replaceAll("-----(BEGIN|END) PUBLIC KEY-----", ""));
        // end snippet

        assertThat(KeyFactory.getInstance("EC")
                        .generatePublic(new X509EncodedKeySpec(read))
                        .getEncoded())
                .isEqualTo(der);
    }
}
