package dev.junkfood.ceb.faults;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.mongodb.ConnectionString;
import com.mongodb.ServerAddress;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The servers behind a proxy. For one server, the proxy takes its place in the URI. The driver finds the members of a
 * replica set by their own addresses, so for those it is told to use the proxy by SOCKS 5 (RFC 1928).
 */
record Target(String uri) {
    private static final Pattern PARTS = Pattern.compile("(mongodb(?:\\+srv)?://(?:[^/]*@)?)([^/?]+)/?([^?]*)\\??(.*)");

    /** Returns a connection to the server that a client of the proxy wants. */
    Socket connect(Socket client) throws IOException {
        if (!needsSocks()) {
            return open(new ServerAddress(new ConnectionString(uri).getHosts().get(0)));
        }
        DataInputStream request = new DataInputStream(client.getInputStream());
        request.skipNBytes(1);
        request.skipNBytes(request.readUnsignedByte());
        client.getOutputStream().write(new byte[] {5, 0});
        request.skipNBytes(3);
        String host = switch (request.readUnsignedByte()) {
            case 1 -> InetAddress.getByAddress(request.readNBytes(4)).getHostAddress();
            case 4 -> InetAddress.getByAddress(request.readNBytes(16)).getHostAddress();
            default -> new String(request.readNBytes(request.readUnsignedByte()), US_ASCII);
        };
        ServerAddress wanted = new ServerAddress(host, request.readUnsignedShort());
        // Success is reported first, so that no open socket is lost if the client has gone.
        client.getOutputStream().write(new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0});
        return open(wanted);
    }

    /** Returns the URI, with its credentials and options, that leads through a proxy on this port. */
    String through(int port) {
        Matcher parts = PARTS.matcher(uri);
        if (!parts.matches()) {
            throw new IllegalArgumentException("The fault suite needs a mongodb:// or mongodb+srv:// URI.");
        }
        String hosts = needsSocks() ? parts.group(2) : "127.0.0.1:" + port;
        String proxy = needsSocks() ? "&proxyHost=127.0.0.1&proxyPort=" + port : "";
        String options = parts.group(4).isEmpty() ? "" : "&" + parts.group(4);
        return parts.group(1) + hosts + "/" + parts.group(3) + "?heartbeatFrequencyMS=500" + proxy + options;
    }

    private boolean needsSocks() {
        ConnectionString parsed = new ConnectionString(uri);
        return parsed.isSrvProtocol()
                || parsed.getHosts().size() > 1
                || parsed.getRequiredReplicaSetName() != null
                || Objects.equals(parsed.isDirectConnection(), false);
    }

    @SuppressWarnings("AddressSelection") // The driver would take the first address too.
    private static Socket open(ServerAddress address) throws IOException {
        return new Socket(address.getHost(), address.getPort());
    }
}
