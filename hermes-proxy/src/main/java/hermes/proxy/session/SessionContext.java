package hermes.proxy.session;

import hermes.proxy.handler.Handler;
import hermes.proxy.login.Accounts;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import java.util.concurrent.ScheduledExecutorService;

/**
 * What all the sessions of a proxy share.
 *
 * @param timer ends logins and large commands that take too long to arrive
 */
public record SessionContext(
        Listener listener,
        Upstream upstream,
        Accounts accounts,
        Limits limits,
        CommandMemory memory,
        Handler.Factory handlers,
        ScheduledExecutorService timer) {}
