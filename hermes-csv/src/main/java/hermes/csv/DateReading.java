package hermes.csv;

import hermes.csv.Field.Cell;
import java.time.LocalTime;
import org.jspecify.annotations.Nullable;

/** A column read as dates, with or without times, in one order of day, month and year. */
final class DateReading implements Reading {
    /** Stands in for a missing --first-year until {@link #column} asks for it. */
    private static final int PROVISIONAL_FIRST_YEAR = 2000;

    private final Field field;
    private final Convention order;
    private final @Nullable Declaration declaration;
    private final @Nullable Integer firstYear;
    private boolean timed;
    private int scale;
    private @Nullable Cell finest;
    private @Nullable Cell pastMidnight;
    private @Nullable Cell shortYear;

    DateReading(Field field, Convention order, @Nullable Declaration declaration, CsvOptions options) {
        this.field = field;
        this.order = order;
        this.declaration = declaration;
        firstYear = options.firstYear;
    }

    @Override
    public Convention convention() {
        return order;
    }

    @Override
    public @Nullable Object accept(long line, String text) {
        Moment moment = parse(text);
        if (moment == null
                || (moment.codeLike() && declaration == null && (firstYear == null || !moment.shortYear()))) {
            return null;
        }
        if (moment.shortYear() && shortYear == null) {
            shortYear = new Cell(line, text);
        }
        LocalTime time = moment.time();
        if (time != null) {
            timed = true;
            if (pastMidnight == null && !time.equals(LocalTime.MIDNIGHT)) {
                pastMidnight = new Cell(line, text);
            }
            int digits = fractionDigits(time);
            if (digits > scale) {
                scale = digits;
                finest = new Cell(line, text);
            }
        }
        return moment.date();
    }

    private static int fractionDigits(LocalTime time) {
        int digits = 0;
        for (int unit = 1_000_000_000; time.toNanoOfDay() % unit != 0; unit /= 10) {
            digits++;
        }
        return digits;
    }

    @Override
    public String objection(String text) {
        return parse(text) == null && Moment.isDate(text)
                ? "is not a date " + order.phrase + ", as the column is read. Use one order throughout, or check"
                        + " --date-order"
                : "is not a date such as 2024-01-31 or 2024-01-31 17:30:00. If it stands for no value, pass it to"
                        + " --null";
    }

    @Override
    public CsvColumn column() {
        if (shortYear != null && firstYear == null) {
            throw field.error(
                    shortYear,
                    "does not name its century. Pass the earliest year meant, as in --first-year 1950, with"
                            + " --date-order ymd if the year comes first" + field.orAsText());
        }
        CsvColumn.Type type =
                declaration != null ? declaration.type() : timed ? CsvColumn.Type.DATETIME : CsvColumn.Type.DATE;
        if (type == CsvColumn.Type.DATE && pastMidnight != null) {
            throw field.error(
                    pastMidnight,
                    "would lose its time in a column of dates. A new table takes --type " + field.name() + "=datetime");
        }
        Integer givenScale = declaration == null ? null : declaration.scale();
        if (givenScale != null && scale > givenScale && finest != null) {
            throw field.error(finest, "would lose digits: the table keeps " + givenScale + " decimals of a second");
        }
        return new CsvColumn(field.name(), type, 0, givenScale == null ? scale : givenScale);
    }

    @Override
    public @Nullable Object value(String text, CsvColumn column) {
        Moment moment = parse(text);
        if (moment == null) {
            return null;
        }
        LocalTime time = moment.time();
        return column.type() == CsvColumn.Type.DATE
                ? moment.date()
                : moment.date().atTime(time == null ? LocalTime.MIDNIGHT : time);
    }

    private @Nullable Moment parse(String text) {
        return Moment.parse(text, order, firstYear == null ? PROVISIONAL_FIRST_YEAR : firstYear);
    }
}
