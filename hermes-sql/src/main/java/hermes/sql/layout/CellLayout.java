package hermes.sql.layout;

import hermes.client.inventory.Field;
import hermes.sql.text.Quoting;

/** A value is a cell in its own row. */
record CellLayout(Field.Encrypted field) implements Layout {
    @Override
    public String stored(String alias) {
        return Quoting.name(alias, field.stored());
    }

    @Override
    public boolean showsNull() {
        return true;
    }

    @Override
    public boolean sumsRepeatedRows() {
        return true;
    }

    @Override
    public Summary sum(Addends addends) {
        String cell = addends.stored();
        String weight = Addends.where(addends.test(), Addends.product(addends.factors()));
        if (!weight.equals("1") && !addends.mariadb()) {
            // MySQL 8.0.31 crashes on a constant argument that calls a stored function, as a view's column may.
            weight = Addends.where("LENGTH(" + cell + ")", weight);
        }
        String sql = "HERMES_CELL_SUM(" + cell + (weight.equals("1") ? "" : ", " + weight) + ")";
        return new Summary(sql, field, Summary.Form.CELL_TOTAL, false, null);
    }
}
