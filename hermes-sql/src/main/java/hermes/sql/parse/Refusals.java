package hermes.sql.parse;

/** Names the valid SQL that the tree cannot hold. Anything of the kind that is not named here fails as bad syntax. */
final class Refusals {
    private Refusals() {}

    static void check(Cursor in, int at, boolean afterOperand) throws UnreadableException {
        String word = in.word(at);
        String what = afterOperand ? afterOperand(in, at, word) : operand(in, at, word);
        if (!what.isEmpty()) {
            throw new UnreadableException(what);
        }
    }

    private static String afterOperand(Cursor in, int at, String word) {
        return switch (word) {
            case "INTO" -> "SELECT ... INTO";
            case "PROCEDURE" -> "SELECT ... PROCEDURE";
            case "UPDATE", "DELETE" -> in.is(0, "WITH") ? "WITH before " + word : "";
            case "FOR" ->
                in.is(at + 1, "SYSTEM_TIME") ? "FOR SYSTEM_TIME" : in.is(at + 1, "PORTION") ? "FOR PORTION" : "";
            case "FETCH" -> "OFFSET ... FETCH";
            case "OFFSET" -> in.mariadb() ? "OFFSET ... FETCH" : "";
            case "ROWS" -> in.is(at + 1, "EXAMINED") ? "LIMIT ROWS EXAMINED" : "";
            case "LIMIT" -> in.is(at + 1, "ROWS") ? "LIMIT ROWS EXAMINED" : "";
            case "WITHIN" -> in.has(at + 1, "GROUP", "(") ? "WITHIN GROUP" : "";
            case "CYCLE" -> in.is(at - 1, ")") && in.isName(at + 1) ? "WITH ... CYCLE" : "";
            case "AT" -> in.has(at + 1, "TIME", "ZONE") ? "AT TIME ZONE" : "";
            case "TABLE" -> "a TABLE statement";
            default -> "";
        };
    }

    private static String operand(Cursor in, int at, String word) {
        return switch (word) {
            case "JSON_TABLE" -> in.is(at + 1, "(") ? word : "";
            case "TABLE" -> "a TABLE statement";
            case "VALUES" -> isColumn(in, at + 1) ? "" : "a VALUES statement";

            case "{" -> "an ODBC escape in braces";
            case "NEXT", "PREVIOUS" -> in.has(at + 1, "VALUE", "FOR") ? "a sequence" : "";
            case "NEXTVAL", "LASTVAL", "SETVAL" -> in.mariadb() && in.is(at + 1, "(") ? "a sequence" : "";
            case "ROWNUM" -> in.mariadb() && in.is(at + 1, "(") ? "ROWNUM()" : "";
            default -> "";
        };
    }

    private static boolean isColumn(Cursor in, int open) {
        return in.is(open, "(") && in.isName(open + 1) && (in.is(open + 2, ")") || in.is(open + 2, "."));
    }
}
