package hermes.sql.clients;

import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.LockModeType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import jakarta.persistence.Timeout;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.Timeouts;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.cfg.Configuration;

/** An application on Hibernate, which picks its dialect by what the server says that it is. */
record HibernateFlow(Endpoint at, Transcript seen, SessionFactory sessions) {
    /** Held, since a logger's level goes with its last reference. */
    private static final Logger LOG = Logger.getLogger("org.hibernate");

    @Entity(name = "Account")
    @Table(name = "account")
    static class Account {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Integer id;

        String owner;

        @Column(precision = 12, scale = 2, nullable = false)
        BigDecimal balance;

        Integer credit;
        long points;
        Float weight;
        LocalDate opened;
        LocalDateTime seen;

        @Version
        int version;

        @Override
        public String toString() {
            return "%s %s %s %s %s %s %s %s %s"
                    .formatted(id, owner, balance, credit, points, weight, opened, seen, version);
        }
    }

    @Entity(name = "Posting")
    @Table(name = "posting")
    static class Posting {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "account")
        Account account;

        long amount;
        int quantity;
    }

    /** It takes the balance for the bytes that the server has. */
    @Entity(name = "Mistaken")
    @Table(name = "account")
    static class Mistaken {
        @Id
        Integer id;

        byte[] balance;
    }

    /** With the server's own driver, since Hibernate takes the other's word for the wrong dialect. */
    static void run(Endpoint at, Transcript seen) {
        LOG.setLevel(Level.OFF);
        try (HikariDataSource pool = PoolFlow.pool(at.url(at.engine().toString()));
                SessionFactory sessions = validated(pool, Account.class, Posting.class)) {
            seen.step("validation finds a wrong type");
            seen.note(catchThrowable(() -> validated(pool, Mistaken.class).close())
                    .getMessage());
            HibernateFlow flow = new HibernateFlow(at, seen, sessions);
            flow.persistsAndFinds();
            flow.locks();
            flow.queries();
        }
    }

    private static SessionFactory validated(DataSource pool, Class<?>... entities) {
        Configuration configuration = new Configuration()
                .addAnnotatedClasses(entities)
                .setProperty(AvailableSettings.HBM2DDL_AUTO, "validate")
                .setProperty(AvailableSettings.STATEMENT_BATCH_SIZE, 10);
        configuration.getProperties().put(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, pool);
        return configuration.buildSessionFactory();
    }

    private void persistsAndFinds() {
        seen.step("persist, find, change and remove");
        Account account = account("dee", "91827010.10");
        Posting posting = new Posting();
        posting.account = account;
        posting.amount = 91827012;
        sessions.inTransaction(session -> {
            session.persist(account);
            session.persist(posting);
        });
        seen.note(account, posting.id);
        sessions.inTransaction(session -> {
            for (Account found : session.findMultiple(Account.class, List.of(1, 2, account.id))) {
                seen.note(found);
                found.balance = found.balance.add(BigDecimal.ONE);
                found.credit = null;
            }
            session.remove(session.find(Posting.class, posting.id));
        });
        sessions.inSession(
                session -> seen.note(session.find(Account.class, account.id), session.find(Posting.class, posting.id)));
        seen.fails(() -> sessions.inTransaction(session -> session.persist(account("ann", "91827013"))));
        seen.fails(() -> sessions.inTransaction(session -> session.persist(account("eve", "-91827014"))));
    }

    private void locks() {
        seen.step("the second of two writers finds another version");
        seen.fails(() -> sessions.inTransaction(slow -> {
            Account stale = slow.find(Account.class, 1);
            sessions.inTransaction(quick -> quick.find(Account.class, 1).balance = new BigDecimal("91827015.15"));
            stale.balance = new BigDecimal("91827016.16");
        }));

        seen.step("a locked row is kept from others, and its neighbours are not");
        sessions.inTransaction(holder -> {
            Account held = holder.find(Account.class, 1, LockModeType.PESSIMISTIC_WRITE);
            seen.fails(() -> sessions.inTransaction(
                    other -> other.find(Account.class, 1, LockModeType.PESSIMISTIC_WRITE, Timeout.ms(0))));
            seen.note(unlocked("id > 0"));
            Transcript.refused(at, () -> unlocked("balance > 91827000"));
            held.credit = 91827017;
            holder.lock(holder.find(Account.class, 2), LockModeType.PESSIMISTIC_FORCE_INCREMENT);
            seen.note(held, holder.find(Account.class, 3, LockModeType.PESSIMISTIC_READ));
        });
    }

    private List<Account> unlocked(String condition) {
        String query = "from Account where " + condition + " order by id";
        return sessions.fromTransaction(session -> session.createSelectionQuery(query, Account.class)
                .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                .setHint("jakarta.persistence.lock.timeout", Timeouts.SKIP_LOCKED_MILLI)
                .getResultList());
    }

    private void queries() {
        sessions.inTransaction(session -> {
            select(
                    session,
                    "select a.owner, count(p), sum(p.amount * p.quantity), avg(p.amount), max(p.amount)"
                            + " from Posting p join p.account a group by a.owner"
                            + " having sum(p.amount) > 91827018 order by a.owner");
            select(session, "select sum(amount), count(amount) from Posting");
            seen.step("a page, a fetched join and a bulk update");
            session.createSelectionQuery(
                            "from Posting p join fetch p.account where p.amount between :low and :high"
                                    + " order by p.amount desc, p.id",
                            Posting.class)
                    .setParameter("low", 91827003L)
                    .setParameter("high", 91827009L)
                    .setFirstResult(10)
                    .setMaxResults(4)
                    .getResultList()
                    .forEach(posting -> seen.note(posting.id, posting.amount, posting.account));
            seen.note(session.createMutationQuery(
                            "update versioned Account set balance = balance + :rise where balance < :most")
                    .setParameter("rise", new BigDecimal("0.75"))
                    .setParameter("most", new BigDecimal("91827012"))
                    .executeUpdate());
        });
        Transcript.refused(
                at,
                () -> sessions.inTransaction(
                        session -> session.createMutationQuery("update Posting set quantity = amount - 91827019")
                                .executeUpdate()));
        sessions.inSession(session -> select(session, "select id, a from Account a order by id"));
    }

    private void select(Session session, String query) {
        seen.step(query);
        session.createSelectionQuery(query, Object[].class).getResultList().forEach(seen::note);
    }

    private static Account account(String owner, String balance) {
        Account account = new Account();
        account.owner = owner;
        account.balance = new BigDecimal(balance);
        account.credit = -91827011;
        account.weight = 1.2345678f;
        account.opened = LocalDate.of(2024, 2, 29);
        account.seen = account.opened.atTime(12, 34, 56, 789_000);
        return account;
    }
}
