package hermes.cli.server;

import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The doctor's lines, printed as they come. */
final class Findings {
    private final PrintWriter out;
    private final Set<String> broken = new LinkedHashSet<>();

    Findings(PrintWriter out) {
        this.out = out;
    }

    List<String> brokenLinks() {
        return List.copyOf(broken);
    }

    void ok(String link, String finding) {
        line("ok", link, finding);
    }

    void skipped(String link, String reason) {
        line("skipped", link, reason);
    }

    void warning(String link, String finding, String fix) {
        line("warning", link, finding);
        line("", "", "fix: " + fix);
    }

    void broken(String link, String finding, String fix) {
        broken.add(link);
        line("BROKEN", link, finding);
        line("", "", "fix: " + fix);
    }

    private void line(String verdict, String link, String text) {
        out.printf("%-8s %-19s %s%n", verdict, link, text);
    }
}
