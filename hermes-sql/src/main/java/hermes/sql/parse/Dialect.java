package hermes.sql.parse;

import java.util.Set;

/**
 * All that decides how a server reads a statement.
 *
 * @param version as executable comments give it: 80031 for 8.0.31
 * @param modes the parts of {@code sql_mode}, in capitals
 */
public record Dialect(boolean mariadb, int version, Set<String> modes) {}
