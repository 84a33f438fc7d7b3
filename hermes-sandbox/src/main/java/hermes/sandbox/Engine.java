package hermes.sandbox;

import java.util.Locale;

/** The database servers that a sandbox can run. */
public enum Engine {
    MYSQL,
    MARIADB;

    /** MySQL where it can be had, else an installed MariaDB. */
    static Engine available() {
        return ServerPrograms.HERE.canFindMysql() || !ServerPrograms.HERE.canFindMariadb() ? MYSQL : MARIADB;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
