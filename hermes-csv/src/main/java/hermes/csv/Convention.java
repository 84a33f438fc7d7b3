package hermes.csv;

/** A way to write numbers or dates that a single cell often does not reveal. */
enum Convention {
    DECIMAL_POINT("with a decimal point", "--decimal-mark point"),
    DECIMAL_COMMA("with a decimal comma", "--decimal-mark comma"),
    DAY_FIRST("with the day first", "--date-order dmy"),
    MONTH_FIRST("with the month first", "--date-order mdy"),
    YEAR_FIRST("with the year first", "--date-order ymd");

    final String phrase;
    final String flag;

    Convention(String phrase, String flag) {
        this.phrase = phrase;
        this.flag = flag;
    }
}
