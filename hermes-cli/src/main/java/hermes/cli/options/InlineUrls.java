package hermes.cli.options;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.net.spi.URLStreamHandlerProvider;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * URLs that hold their own content. Connector/J reads a trust store from its URL at every connection, and a temporary
 * file could be cleaned away under a proxy that runs for months.
 */
public final class InlineUrls extends URLStreamHandlerProvider {
    private static final String SCHEME = "hermes-inline";

    static String of(byte[] content) {
        return SCHEME + ":" + Base64.getUrlEncoder().withoutPadding().encodeToString(content);
    }

    @Override
    public @Nullable URLStreamHandler createURLStreamHandler(String scheme) {
        return scheme.equals(SCHEME) ? new Opener() : null;
    }

    private static final class Opener extends URLStreamHandler {
        @Override
        protected URLConnection openConnection(URL inline) {
            return new URLConnection(inline) {
                @Override
                public void connect() {}

                @Override
                public InputStream getInputStream() {
                    return new ByteArrayInputStream(Base64.getUrlDecoder().decode(inline.getPath()));
                }
            };
        }
    }
}
