package hermes.csv;

import static hermes.csv.Numeral.isDigit;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.Year;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A date as it is written in a cell, perhaps with a time.
 *
 * @param shortYear whether the year has two digits
 * @param codeLike whether it may as well be an identifier or a version: 20240131, 1.2.24, 12-03-45
 */
record Moment(LocalDate date, @Nullable LocalTime time, boolean shortYear, boolean codeLike) {
    private static final int MAX_LENGTH = 60;
    private static final Month[] MONTHS = Month.values();
    private static final DayOfWeek[] WEEKDAYS = DayOfWeek.values();

    static boolean isDate(String text) {
        return parse(text, Convention.DAY_FIRST, 2000) != null || parse(text, Convention.MONTH_FIRST, 2000) != null;
    }

    /** Null if the text is not a date in this order. A year of two digits falls in the century from firstYear. */
    static @Nullable Moment parse(String text, Convention order, int firstYear) {
        return text.length() > MAX_LENGTH ? null : new Scanner(text).moment(order, firstYear);
    }

    /** A run of digits, or a month's name, which has no digits. The value is -1 if it is neither. */
    private record Part(int value, int digits) {
        boolean isName() {
            return digits == 0;
        }

        boolean within(int low, int high, int maxDigits) {
            return value >= low && value <= high && digits <= maxDigits;
        }
    }

    private static final class Scanner {
        private final String text;
        private int at;

        Scanner(String text) {
            this.text = text;
        }

        @Nullable
        Moment moment(Convention order, int firstYear) {
            if (Character.isLetter(peek())) {
                at = named(WEEKDAYS) > 0 ? at : 0;
                gap();
            }
            Part a = part();
            if (a.digits == 8) {
                Part year = new Part(a.value / 10_000, 4);
                return finish(year, new Part(a.value / 100 % 100, 2), new Part(a.value % 100, 2), firstYear, true);
            }
            char gap = gap();
            Part b = part();
            char secondGap = gap();
            Part c = part();
            boolean named = a.isName() || b.isName();
            if (!named && (gap != secondGap || "-/.".indexOf(gap) < 0)) {
                return null;
            }
            boolean codeLike = !named && gap != '/' && a.digits < 4 && c.digits < 4;
            if (a.digits == 4 || (order == Convention.YEAR_FIRST && !a.isName() && c.digits < 4)) {
                return finish(a, b, c, firstYear, codeLike);
            }
            if (a.isName() || (!named && order == Convention.MONTH_FIRST)) {
                return finish(c, a, b, firstYear, codeLike);
            }
            return named || order == Convention.DAY_FIRST ? finish(c, b, a, firstYear, codeLike) : null;
        }

        private @Nullable Moment finish(Part year, Part month, Part day, int firstYear, boolean codeLike) {
            boolean shortYear = year.digits == 2;
            int fullYear = shortYear ? firstYear + Math.floorMod(year.value - firstYear, 100) : year.value;
            if (!(shortYear || year.digits == 4)
                    || fullYear < 1
                    || fullYear > 9999
                    || !month.within(1, 12, 2)
                    || day.isName()
                    || !day.within(1, Month.of(month.value).length(Year.isLeap(fullYear)), 2)) {
                return null;
            }
            LocalTime time = null;
            if (at < text.length()) {
                boolean comma = skip(",");
                time = skip("T") || skip(" ") || comma ? time() : null;
                if (time == null || at < text.length()) {
                    return null;
                }
            }
            LocalDate date = LocalDate.of(fullYear, month.value, day.value);
            return new Moment(date, time, shortYear, codeLike || fullYear < 1000);
        }

        private @Nullable LocalTime time() {
            Part hour = number();
            Part minute = skip(":") ? number() : new Part(-1, 0);
            boolean seconds = skip(":");
            Part second = seconds ? number() : new Part(0, 2);
            Part fraction = seconds && skip(".") ? number() : new Part(0, 1);
            if (Padding.includes(peek())) {
                at++;
            }
            boolean afternoon = skip("PM");
            boolean twelveHours = afternoon || skip("AM");
            int nanos = fraction.value;
            for (int i = fraction.digits; i < 9; i++) {
                nanos *= 10;
            }
            if (!(twelveHours ? hour.within(1, 12, 2) : hour.within(0, 23, 2))
                    || !minute.within(0, 59, 2)
                    || !second.within(0, 59, 2)
                    || fraction.value < 0
                    || nanos % 1000 != 0) {
                return null;
            }
            int hours = twelveHours ? hour.value % 12 + (afternoon ? 12 : 0) : hour.value;
            return LocalTime.of(hours, minute.value, second.value, nanos);
        }

        private Part part() {
            if (!isDigit(peek())) {
                return new Part(named(MONTHS), 0);
            }
            Part number = number();
            if (Character.isLetter(peek()) && (skip("st") || skip("nd") || skip("rd") || skip("th"))) {
                return number.digits <= 2 ? number : new Part(-1, 0);
            }
            return number;
        }

        private Part number() {
            int start = at;
            int value = 0;
            while (isDigit(peek()) && at - start < 9) {
                value = 10 * value + (text.charAt(at++) - '0');
            }
            return new Part(at == start ? -1 : value, at - start);
        }

        /** Reads a word, and gives the number of the English name that it spells or shortens, or -1. */
        private int named(Enum<?>[] names) {
            int start = at;
            while (Character.isLetter(peek())) {
                at++;
            }
            String word = text.substring(start, at).toUpperCase(Locale.ROOT);
            for (int i = 0; i < names.length && word.length() >= 3; i++) {
                if (names[i].name().startsWith(word)) {
                    return i + 1;
                }
            }
            return -1;
        }

        /** Reads what stands between two parts, and gives its first character. */
        private char gap() {
            char first = peek();
            if (first == '-' || first == '/' || first == '.' || first == ',') {
                at++;
            }
            while (peek() == ' ') {
                at++;
            }
            return first;
        }

        private boolean skip(String expected) {
            boolean found = text.regionMatches(true, at, expected, 0, expected.length());
            at += found ? expected.length() : 0;
            return found;
        }

        private char peek() {
            return at < text.length() ? text.charAt(at) : 0;
        }
    }
}
