package hermes.client.catalogue;

import hermes.HermesException;
import hermes.core.cell.CellKey;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * An entry as the server gets it. Defaults and SQL may have constants that meet amounts, so the lines leave those out,
 * and a last line has the whole entry encrypted.
 */
final class Envelope {
    private static final String LINE = "\nsealed ";
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    /** So that the length does not count a constant's digits. */
    private static final int BLOCK = 256;

    private static final SecureRandom RANDOM = new SecureRandom();

    private Envelope() {}

    static byte[] seal(CellEntry entry, CellKey key) {
        CellEntry open = entry.withEach(Envelope::withoutConstants);
        byte[] lines = EntryFormat.write(open);
        if (open.equals(entry)) {
            return lines;
        }
        byte[] whole = EntryFormat.write(entry);
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        byte[] secret =
                crypt(Cipher.ENCRYPT_MODE, key, nonce, Arrays.copyOf(whole, (whole.length / BLOCK + 1) * BLOCK));
        byte[] both = ByteBuffer.allocate(nonce.length + secret.length)
                .put(nonce)
                .put(secret)
                .array();
        return bytes(text(lines) + LINE.substring(1) + Base64.getUrlEncoder().encodeToString(both) + "\n");
    }

    /** What can be read without a key. */
    static CellEntry outside(byte[] stored) {
        int end = text(stored).indexOf(LINE);
        return EntryFormat.read(end < 0 ? stored : Arrays.copyOf(stored, end + 1));
    }

    /** For bytes whose MAC is right. */
    static CellEntry open(byte[] stored, CellKey key) {
        String text = text(stored);
        int end = text.indexOf(LINE);
        if (end < 0) {
            return EntryFormat.read(stored);
        }
        byte[] both = Base64.getUrlDecoder()
                .decode(text.substring(end + LINE.length()).strip());
        byte[] padded = crypt(
                Cipher.DECRYPT_MODE,
                key,
                Arrays.copyOf(both, NONCE_BYTES),
                Arrays.copyOfRange(both, NONCE_BYTES, both.length));
        return EntryFormat.read(bytes(text(padded).replace("\0", "")));
    }

    private static Declared withoutConstants(Declared all) {
        return new Declared(
                all.columns().stream().map(c -> c.withDefault(null)).toList(),
                all.computed().stream().map(c -> c.as(c.name(), "", c.uses())).toList(),
                all.checks().stream()
                        .map(c -> new Declared.Check(c.name(), "", c.column(), c.uses()))
                        .toList(),
                all.views().stream().map(v -> v.as(v.database(), "", v.uses())).toList());
    }

    private static byte[] crypt(int mode, CellKey key, byte[] nonce, byte[] input) {
        // No entry is this text, so its MAC is never stored.
        byte[] secret = key.macOfEntry(bytes("hermes sealed entry 1"));
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, new SecretKeySpec(secret, "AES"), new GCMParameterSpec(TAG_BITS, nonce));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw new HermesException("the catalogue entry is damaged, or from a newer Hermes; upgrade it", e);
        }
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }
}
