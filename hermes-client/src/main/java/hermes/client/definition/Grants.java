package hermes.client.definition;

import hermes.client.inventory.Place;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The privileges of the session's account and of its active roles, as SHOW GRANTS gives them. */
public record Grants(List<Phrase> lines) {
    private static final String GRANT_OPTION = "GRANT OPTION";

    public static Grants read(Sql sql) throws SQLException {
        return new Grants(sql.list("SHOW GRANTS", List.of(), row -> row.getString(1)).stream()
                .map(line -> Phrase.of(line, sql.session()::hasMode))
                .filter(line -> line.find("ON") > 0)
                .toList());
    }

    /** Whether it has a privilege on a table; on its whole database if the table's name is empty. */
    public boolean has(String privilege, Place place) {
        boolean revoked = lines.stream()
                .anyMatch(line -> line.at(0).is("REVOKE") && names(line, privilege) && covers(line, place));
        return lines.stream()
                .anyMatch(line -> line.at(0).is("GRANT")
                        && names(line, privilege)
                        && (isGlobal(line) ? !revoked : covers(line, place)));
    }

    public boolean mayMove(ColumnGrant grant) {
        return has(GRANT_OPTION, grant.table()) && has(grant.privilege(), grant.table());
    }

    /** Whether it may make a view or a trigger for another definer. */
    public boolean actsForOthers() {
        return lines.stream()
                .anyMatch(line -> isGlobal(line)
                        && List.of("SUPER", "SET_USER_ID", "SET USER", "SET_ANY_DEFINER").stream()
                                .anyMatch(privilege -> names(line, privilege)));
    }

    private static boolean names(Phrase line, String privilege) {
        if (privilege.equals(GRANT_OPTION)) {
            return line.find("WITH", "GRANT", "OPTION") >= 0;
        }
        return line.part(1, line.find("ON")).items().stream()
                .map(item -> item.text().toUpperCase(Locale.ROOT))
                .anyMatch(name -> name.equals(privilege) || name.equals("ALL PRIVILEGES"));
    }

    private static boolean isGlobal(Phrase line) {
        return line.at(line.find("ON") + 1).is("\\*");
    }

    private static boolean covers(Phrase line, Place place) {
        Phrase scope = line.from(line.find("ON") + 1);
        if (!scope.at(1).is("\\.")) {
            return false;
        }
        String database = scope.at(0).bare();
        return scope.at(2).is("\\*")
                ? place.database().matches(wildcards(database))
                : database.equalsIgnoreCase(place.database())
                        && scope.at(2).bare().equalsIgnoreCase(place.name());
    }

    private static String wildcards(String like) {
        StringBuilder regex = new StringBuilder("(?is)");
        Matcher part = Pattern.compile("\\\\?(.)", Pattern.DOTALL).matcher(like);
        while (part.find()) {
            regex.append(
                    part.group().equals("%") ? ".*" : part.group().equals("_") ? "." : Pattern.quote(part.group(1)));
        }
        return regex.toString();
    }
}
