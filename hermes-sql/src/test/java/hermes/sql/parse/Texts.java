package hermes.sql.parse;

import java.util.Random;

/** Seeded texts, made without regard to precedence, so that only a parser can say how they group. */
final class Texts {
    private final Random random;
    private int tables;

    Texts(long seed) {
        random = new Random(seed);
    }

    private String any(String choices) {
        String[] all = choices.split(";", -1);
        return all[random.nextInt(all.length)];
    }

    /** Over the columns a, b and c. */
    String expression(int depth) {
        StringBuilder text = new StringBuilder(operand(depth));
        for (int left = random.nextInt(4); left >= 0; left--) {
            String operator =
                    any("+;-;*;/;DIV;%;MOD;^;&;|;<<;=;<>;!=;<;>=;<=>;AND;&&;OR;||;XOR;LIKE;NOT LIKE;SOUNDS LIKE");
            text.append(' ')
                    .append(
                            switch (random.nextInt(14)) {
                                case 0 -> any("IS ;IS NOT ") + any("NULL;TRUE;FALSE;UNKNOWN");
                                case 1 -> any("BETWEEN ;NOT BETWEEN ") + operand(depth) + " AND " + operand(depth);
                                case 2 -> any("IN (;NOT IN (") + operand(depth) + ", " + operand(depth) + ")";
                                case 3 -> any("+;-") + " INTERVAL " + operand(depth) + " DAY";
                                default -> operator + " " + operand(depth);
                            });
        }
        return text.toString();
    }

    private String operand(int depth) {
        return switch (random.nextInt(depth > 0 ? 24 : 19)) {
            case 0, 1, 2 -> any("- ;-;+;!;~;NOT ;BINARY ;@v := ") + operand(depth);
            case 3 -> any("'1' COLLATE utf8mb4_bin;20240131;INTERVAL 1 DAY + 20240131;NULL;TRUE");
            case 19, 20, 21 -> "(" + expression(depth - 1) + ")";
            case 22 -> "CASE WHEN " + expression(depth - 1) + " THEN " + operand(0) + " ELSE " + operand(0) + " END";
            case 23 -> any("COALESCE(;MOD(") + expression(depth - 1) + ", " + operand(0) + ")";
            default -> any("a;b;c;a;b;c;0;1;2;3");
        };
    }

    /** Over the tables j0 to j3, each with a column k. */
    String joins() {
        tables = 0;
        return joins(1);
    }

    private String joins(int depth) {
        StringBuilder text = new StringBuilder(table(depth));
        int open = 0;
        for (int left = random.nextInt(3); left >= 0; left--) {
            String join = any(",; JOIN; CROSS JOIN; STRAIGHT_JOIN; LEFT JOIN; RIGHT OUTER JOIN; NATURAL LEFT JOIN");
            text.append(join).append(' ').append(table(depth));
            open = join.equals(",") ? 0 : join.contains("NATURAL") ? open : open + 1;
            for (; open > 0 && random.nextInt(3) > 0; open--) {
                int other = Math.max(0, tables - 2 - random.nextInt(2));
                text.append(random.nextInt(6) == 0 ? " USING (k)" : " ON t%d.k = t%d.k".formatted(other, tables - 1));
            }
        }
        return text.toString();
    }

    private String table(int depth) {
        return depth > 0 && random.nextInt(6) == 0 ? "(" + joins(depth - 1) + ")" : "j" + tables % 4 + " t" + tables++;
    }

    /** A sum with comments, quotes and numbers whose ends are easy to mistake. */
    String scraps() {
        StringBuilder text = new StringBuilder("SELECT 1");
        for (int left = random.nextInt(6); left >= 0; left--) {
            text.append(any("+2;+4;-8;--1;- ; ;\n;\t;-- ;--\t;#;/*;*/;/**/;/*!;/*!+16*/;/*!50000;/*!80000 ;/*!99999;"
                    + "/*!100000 ;/*M!;/*M!100000;/*M!999999;/*+;e1;.;.5;e;x;"
                    + "+0x1;+0b1;+x'01';+'3';';\";`;\\;+N'5';+@v;@"));
        }
        return text.toString();
    }

    /** The text with some of its tokens dropped, doubled or taken from another. */
    String damaged(Source source, Source donor) {
        StringBuilder text = new StringBuilder();
        int size = source.tokens().size();
        for (int i = 0; i < size; i++) {
            int gift = random.nextInt(donor.tokens().size());
            String own = Trees.text(source, new Span(i, i + 1));
            String other = Trees.text(donor, new Span(gift, gift + 1));
            String[] changes = {"", other, own + " " + other, own + " " + own};
            text.append(random.nextInt(size) == 0 ? changes[random.nextInt(changes.length)] : own);
            text.append(source.has(i + 1, "(") ? "" : " ");
        }
        return text.toString();
    }
}
