package hermes.client.jdbc;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A session variable on which Hermes' results depend.
 *
 * @param wanted the value that Hermes needs, given the one that it finds. NULL is written "NULL"
 */
record Setting(String name, UnaryOperator<String> wanted) {
    static final String TIMESTAMP_DEFAULTS = "explicit_defaults_for_timestamp";
    static final String WARNINGS = "max_error_count";
    static final String MODE = "sql_mode";
    static final String TABLE_WAIT = "lock_wait_timeout";
    static final String ROW_WAIT = "innodb_lock_wait_timeout";
    static final String SNAPSHOT_ISOLATION = "innodb_snapshot_isolation";

    /** The modes that change a value on its way, or the meaning of Hermes' own SQL. */
    private static final Set<String> ALTERING_MODES =
            Set.of("", "EMPTY_STRING_IS_NULL", "PAD_CHAR_TO_FULL_LENGTH", "ORACLE", "MAXDB");

    static final List<Setting> ALL = List.of(
            // Results come whole, in order, and as they are stored.
            fixed("sql_select_limit", "18446744073709551615"),
            fixed("system_versioning_asof", "DEFAULT"),
            // MariaDB buffers in a table that does not keep the order of its rows.
            fixed("sql_buffer_result", "0"),
            fixed("sql_auto_is_null", "0"),
            fixed("sql_quote_show_create", "1"),
            new Setting("character_set_results", found -> found.equals("NULL") ? found : "utf8mb4"),
            atLeast("max_sort_length", 1024),
            atLeast("sort_buffer_size", 256 << 10),
            // A value is stored exactly, or the statement says that it was not.
            new Setting(MODE, Setting::exactMode),
            fixed("unique_checks", "1"),
            fixed("sql_if_exists", "0"),
            fixed("sql_notes", "1"),
            new Setting("note_verbosity", found -> found.contains("basic") ? found : "basic"),
            // A commit ends the transaction, and nothing else.
            fixed("completion_type", "NO_CHAIN"),
            // Read, and set only by those who need to.
            kept(SNAPSHOT_ISOLATION),
            kept(TIMESTAMP_DEFAULTS),
            kept(WARNINGS),
            kept("character_set_client"),
            kept("collation_connection"),
            kept("foreign_key_checks"),
            kept(TABLE_WAIT),
            kept(ROW_WAIT),
            kept("in_transaction"),
            kept("autocommit"),
            kept("transaction_isolation"),
            kept("tx_isolation"),
            kept("time_zone"));

    static Setting fixed(String name, String value) {
        return new Setting(name, found -> value);
    }

    static Setting atLeast(String name, long least) {
        return new Setting(
                name,
                found -> Long.compareUnsigned(Long.parseUnsignedLong(found), least) < 0 ? Long.toString(least) : found);
    }

    private static Setting kept(String name) {
        return new Setting(name, found -> found);
    }

    /** The mode in which any date that a table has can be named, and stored again. */
    static String anyDates(String found) {
        Set<String> modes = new LinkedHashSet<>(List.of(found.split(",", -1)));
        modes.removeAll(List.of("TRADITIONAL", "NO_ZERO_DATE", "NO_ZERO_IN_DATE"));
        modes.add("ALLOW_INVALID_DATES");
        return String.join(",", modes);
    }

    /** The modes that say how text is quoted stay, since the driver writes its literals by them. */
    private static String exactMode(String found) {
        Set<String> before = new LinkedHashSet<>(List.of(found.split(",", -1)));
        Set<String> modes = new LinkedHashSet<>(before);
        modes.removeAll(ALTERING_MODES);
        modes.addAll(List.of("STRICT_TRANS_TABLES", "NO_ENGINE_SUBSTITUTION"));
        return modes.equals(before) ? found : String.join(",", modes);
    }
}
