package hermes.sql.twin;

import hermes.client.catalogue.Lease;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Spares the wait for other proxies' leases, in tests whose one proxy makes each change or is told of it at once. */
public final class NoOtherProxy implements BeforeEachCallback, AfterEachCallback {
    @Override
    public void beforeEach(ExtensionContext context) {
        Lease.assumeNoProxy(true);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        Lease.assumeNoProxy(false);
    }
}
