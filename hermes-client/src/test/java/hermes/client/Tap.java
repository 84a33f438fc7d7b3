package hermes.client;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** Notes all that is sent through a data source, and can cut its connections before a statement that changes. */
final class Tap {
    final List<String> statements = new ArrayList<>();

    private final DataSource real;
    private final List<Connection> connections = new ArrayList<>();
    private int changesLeft = Integer.MAX_VALUE;

    Tap(DataSource real) {
        this.real = real;
    }

    Tap cuttingAfter(int changes) {
        changesLeft = changes;
        return this;
    }

    DataSource source() {
        return wrap(DataSource.class, real);
    }

    private <T> T wrap(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            if (args != null && method.getName().matches("execute.*|prepareStatement|setObject")) {
                note(String.valueOf(args[args.length - 1]));
            }
            Object result;
            try {
                result = method.invoke(target, args);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
            if (result instanceof Connection connection) {
                connections.add(connection);
            }
            return result instanceof Connection || result instanceof Statement
                    ? wrap(method.getReturnType(), result)
                    : result;
        }));
    }

    private void note(String text) throws SQLException {
        statements.add(text);
        if (text.matches("(?s)(CREATE|DROP|ALTER|INSERT|UPDATE|GRANT|REVOKE) .*") && changesLeft-- == 0) {
            for (Connection connection : connections) {
                connection.abort(Runnable::run);
            }
        }
    }
}
