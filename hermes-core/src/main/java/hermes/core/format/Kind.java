package hermes.core.format;

import java.util.Locale;

/** What an envelope holds. The codes are stored, and never change. */
enum Kind {
    PACK(1),
    SCALAR(2),
    FACTOR(3),
    TOTAL(4),
    KEY_SET(5),
    CELL_TOTAL(6),
    CELL_LIST(7),
    PUBLIC_KEY(16),
    EVALUATION_KEY(17),
    SECRET_KEY(18);

    final int code;

    Kind(int code) {
        this.code = code;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
