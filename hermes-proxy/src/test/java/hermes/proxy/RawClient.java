package hermes.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.settings.Account;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;

/**
 * A client that shares no code with the proxy, and shows the packets themselves. A packet is a string with one
 * character for each byte.
 */
final class RawClient implements AutoCloseable {
    /** Protocol 4.1 with a database, local files, plugins, and several statements and results. */
    static final int PLAIN = 0x8 | 0x80 | 0x200 | 0x2000 | 0x8000 | 0x70000 | 0x80000;

    static final int TRACKING = PLAIN | 0x800000;

    private static final String NO_COMMAND = "\u00ff\u0017\u0004";

    private final Socket socket;
    private final DataInputStream in;
    private int sequence;

    RawClient(SocketAddress address) throws IOException {
        socket = new Socket(Servers.LOOPBACK, Servers.port(address));
        socket.setTcpNoDelay(true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    static RawClient loggedIn(SocketAddress address) throws Exception {
        return loggedIn(address, PLAIN);
    }

    static RawClient loggedIn(SocketAddress address, int flags) throws Exception {
        RawClient client = new RawClient(address);
        assertThat(client.logIn(Servers.APP, flags)).startsWith("\0");
        return client;
    }

    /** Gives the packet that ends the login. */
    String logIn(Account account, int flags) throws Exception {
        String greeting = read();
        int id = greeting.indexOf(0) + 1;
        String nonce = greeting.substring(id + 4, id + 12) + greeting.substring(id + 31, id + 43);
        write(response(account, flags, nonce));
        return finishLogin(account);
    }

    static String response(Account account, int flags, String nonce) throws Exception {
        return number(flags, 4) + number(1 << 24, 4) + "-" + "\0".repeat(23) + account.user() + "\0\24"
                + proof(account, nonce) + "hermes\0mysql_native_password\0";
    }

    String changeUser(Account account) throws Exception {
        send("\21" + account.user() + "\0\0second\0\10\0mysql_native_password\0");
        return finishLogin(account);
    }

    void send(String command) throws IOException {
        sequence = 0;
        write(command);
    }

    /** A command that is answered with one packet. */
    String ask(String command) throws IOException {
        send(command);
        return read();
    }

    /** Every packet of the answer. An unknown command follows, whose error marks the end without any parsing. */
    List<String> exchange(String command) throws IOException {
        return exchange(command, "\177", NO_COMMAND);
    }

    /** The same with an end mark that reaches the server, so that its count of warnings is as without a proxy. */
    List<String> exchangeAlike(String command) throws IOException {
        return exchange(command, "\11", "Uptime: ");
    }

    private List<String> exchange(String command, String mark, String markReply) throws IOException {
        send(command);
        send(mark);
        List<String> packets = new ArrayList<>();
        try {
            for (String packet = read(); !packet.startsWith(markReply); packet = read()) {
                packets.add(packet);
            }
        } catch (EOFException e) {
            throw new IOException("hung up after " + packets + " in answer to " + command, e);
        }
        return packets;
    }

    /** The one value of a query, if it is short. */
    String value(String sql) throws IOException {
        return exchange("\3" + sql).get(3).substring(1);
    }

    /** Gives the statement's id. */
    String prepare(String sql) throws IOException {
        String first = exchange("\26" + sql).get(0);
        assertThat(first).startsWith("\0");
        return first.substring(1, 5);
    }

    static String execute(String id, int flags, String parameters) {
        return "\27" + id + (char) flags + number(1, 4) + parameters;
    }

    void write(String packet) throws IOException {
        writeBytes(number(packet.length(), 3) + (char) (sequence++ & 0xFF) + packet);
    }

    void writeBytes(String bytes) throws IOException {
        socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    }

    String read() throws IOException {
        int header = Integer.reverseBytes(in.readInt());
        sequence = (header >>> 24) + 1;
        return new String(in.readNBytes(header & 0xFFFFFF), ISO_8859_1);
    }

    /** Waits until the other end hangs up, and gives what came before that. */
    String rest() throws IOException {
        try {
            return new String(in.readAllBytes(), ISO_8859_1);
        } catch (SocketException reset) {
            return "";
        }
    }

    void endOutput() throws IOException {
        socket.shutdownOutput();
    }

    /** The code of an error packet, or 0. */
    static int error(String packet) {
        return packet.charAt(0) == 0xFF ? packet.charAt(1) | packet.charAt(2) << 8 : 0;
    }

    static String number(long value, int width) {
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; i < width; i++) {
            bytes.append((char) (value >>> 8 * i & 0xFF));
        }
        return bytes.toString();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private String finishLogin(Account account) throws Exception {
        String reply = read();
        if (reply.charAt(0) == 0xFE) {
            int start = reply.indexOf(0) + 1;
            write(proof(account, reply.substring(start, start + 20)));
            return read();
        }
        return reply;
    }

    private static String proof(Account account, String nonce) throws Exception {
        MessageDigest sha = MessageDigest.getInstance("SHA-1");
        byte[] once = sha.digest(account.password().getBytes(UTF_8));
        byte[] mask = sha.digest((nonce + new String(sha.digest(once), ISO_8859_1)).getBytes(ISO_8859_1));
        for (int i = 0; i < once.length; i++) {
            once[i] ^= mask[i];
        }
        return new String(once, ISO_8859_1);
    }
}
