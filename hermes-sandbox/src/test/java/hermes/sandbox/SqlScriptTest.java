package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SqlScriptTest {
    private static List<String> split(String text) throws IOException {
        SqlScript script = new SqlScript(new StringReader(text));
        List<String> statements = new ArrayList<>();
        for (String sql = script.next(); sql != null; sql = script.next()) {
            statements.add(sql);
        }
        return statements;
    }

    @Test
    void aSemicolonInAQuotationOrACommentEndsNothing() throws IOException {
        assertThat(split("\uFEFFSELECT ';\\';', \"a;\r\n\", `;\\`; -- it's; not\r\n# nor;\nSELECT"
                        + " 1--1 /* ; */;;\n-- the end"))
                .containsExactly("SELECT ';\\';', \"a;\r\n\", `;\\`", "SELECT 1--1 /* ; */");
    }

    @Test
    void theDelimiterCanChangeAndTheLastMayBeLeftOut() throws IOException {
        assertThat(split("delimiter //\nBEGIN a; b; END//\nDELIMITER ;\n/*!40101 SET x=1 */;SELECT 2"))
                .containsExactly("BEGIN a; b; END", "/*!40101 SET x=1 */", "SELECT 2");
    }

    @Test
    void anOpenQuotationIsAnError() {
        assertThatThrownBy(() -> split("SELECT 'a;")).hasMessageContaining("' is missing");
    }
}
