package hermes.sql.clients;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** An application whose writes wait for another's lock, until they are cancelled or their time is up. */
final class InterruptedFlow {
    private static final String RAISE = "UPDATE account SET balance = balance + 1 WHERE balance > ? ORDER BY id";

    private InterruptedFlow() {}

    static void run(Endpoint at, Transcript seen) throws Exception {
        try (Connection holder = at.connect("mysql");
                Connection mysql = at.connect("mysql?useServerPrepStmts=true");
                Connection mariadb = at.connect("mariadb");
                Statement holding = holder.createStatement();
                PreparedStatement first = mysql.prepareStatement(RAISE);
                PreparedStatement second = mariadb.prepareStatement(RAISE)) {
            holder.setAutoCommit(false);
            holding.execute("UPDATE account SET balance = 91827010 WHERE id = 3");
            mysql.setAutoCommit(false);
            try (Statement earlier = mysql.createStatement()) {
                earlier.execute("UPDATE posting SET amount = 91827011 WHERE id = 1");
            }
            first.setInt(1, 91827000);
            second.setInt(1, 91827000);

            seen.step("cancelled");
            cancel(second, holding, seen);
            cancel(first, holding, seen);

            seen.step("out of time");
            first.setQueryTimeout(1);
            second.setQueryTimeout(1);
            FutureTask<Integer> meanwhile = start(second::executeUpdate);
            seen.fails(first::executeUpdate);
            seen.fails(meanwhile::get);

            seen.step("afterwards, the same statements work and the transaction has lost nothing");
            holder.commit();
            first.setQueryTimeout(0);
            second.setQueryTimeout(0);
            seen.note(first.executeUpdate());
            mysql.commit();
            seen.note(second.executeUpdate());
            seen.rows(holding.executeQuery("SELECT id, balance FROM account ORDER BY id"));
            seen.rows(holding.executeQuery("SELECT amount FROM posting WHERE id = 1"));
        }
    }

    private static void cancel(PreparedStatement statement, Statement watcher, Transcript seen) throws Exception {
        long before = waits(watcher);
        FutureTask<Integer> running = start(statement::executeUpdate);
        while (waits(watcher) == before && !running.isDone()) {
            Thread.sleep(5);
        }
        statement.cancel();
        seen.fails(running::get);
    }

    private static long waits(Statement watcher) throws SQLException {
        try (ResultSet status = watcher.executeQuery("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_waits'")) {
            status.next();
            return status.getLong(2);
        }
    }

    private static FutureTask<Integer> start(Callable<Integer> work) {
        FutureTask<Integer> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }
}
