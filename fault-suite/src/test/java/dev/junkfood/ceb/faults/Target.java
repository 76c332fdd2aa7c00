package dev.junkfood.ceb.faults;

import com.mongodb.ConnectionString;
import com.mongodb.ServerAddress;
import java.io.IOException;
import java.net.Socket;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The server behind a proxy: the first host of a MongoDB URI, which must be a standalone server or the primary. */
record Target(String uri) {
    Socket connect() throws IOException {
        ServerAddress address =
                new ServerAddress(new ConnectionString(uri).getHosts().get(0));
        @SuppressWarnings("AddressSelection") // The driver would take the first address too.
        Socket socket = new Socket(address.getHost(), address.getPort());
        return socket;
    }

    /** Returns the URI with its credentials and options, and the proxy as its only host. */
    String through(int port) {
        Matcher parts =
                Pattern.compile("mongodb://([^/]*@)?[^/?]+/?([^?]*)\\??(.*)").matcher(uri);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "The fault suite needs a mongodb:// URI whose first host is the primary.");
        }
        String options = parts.group(3).replaceAll("(?i)(directConnection|replicaSet)=[^&]*&?", "");
        return "mongodb://" + Objects.toString(parts.group(1), "") + "127.0.0.1:" + port + "/" + parts.group(2)
                + "?directConnection=true&heartbeatFrequencyMS=500" + (options.isEmpty() ? "" : "&" + options);
    }
}
