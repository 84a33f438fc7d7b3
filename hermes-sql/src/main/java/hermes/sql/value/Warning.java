package hermes.sql.value;

/**
 * A row of SHOW WARNINGS.
 *
 * @param level Note, Warning or Error
 */
public record Warning(String level, int code, String message) {}
