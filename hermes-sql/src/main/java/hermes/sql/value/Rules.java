package hermes.sql.value;

import java.util.Set;

/**
 * The settings of a session that change a result.
 *
 * @param modes the parts of {@code sql_mode}, in capitals
 * @param divisionDigits {@code div_precision_increment}
 */
public record Rules(boolean mariadb, Set<String> modes, int divisionDigits) {}
