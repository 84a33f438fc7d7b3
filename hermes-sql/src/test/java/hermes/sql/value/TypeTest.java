package hermes.sql.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import java.math.BigDecimal;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypeTest {
    private static final Rules RULES = new Rules(false, Set.of(), 4);

    @ParameterizedTest
    @ValueSource(strings = {"float", "double(8,2)", "bit(8)", "year", "varchar(9)", "enum('1')", ""})
    void onlyIntegersDecimalsAndDoublesCanBeDeclared(String type) {
        assertThatThrownBy(() -> Type.declared(type, true, RULES))
                .isInstanceOfSatisfying(
                        SqlException.class, e -> assertThat(e.error().code()).isEqualTo(1235));
    }

    @Test
    void anAverageFromASumKeepsItsHiddenDigitsUntilItIsRounded() throws SqlException {
        Formulas formulas = new Formulas(RULES, warning -> {}, false);
        Type type = formulas.aggregate("AVG", false, formulas.input(0, Type.declared("int", true, RULES)))
                .type();
        Object average = formulas.average(new BigDecimal(5), 3);
        assertThat(average).isEqualTo(new BigDecimal("1.666666666"));
        assertThat(type.round(average)).isEqualTo(new BigDecimal("1.6667"));
        assertThat(formulas.average(null, 0)).isNull();
    }

    @Test
    void aFailureToReadDoesNotQuoteTheText() {
        assertThatThrownBy(() -> Type.declared("double", true, RULES).read(Bytes.utf8("4711x")))
                .hasMessageNotContaining("4711")
                .hasNoCause();
    }
}
