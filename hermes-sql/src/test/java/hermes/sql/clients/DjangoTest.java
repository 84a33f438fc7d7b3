package hermes.sql.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Tap;
import hermes.sql.twin.Twins;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Django makes its own tables, and goes on migrating and using them after they are protected. */
class DjangoTest {
    @ParameterizedTest
    @EnumSource
    void itSeesWhatItDoesOnTheTwinAndSendsNoMark(Engine engine) throws Exception {
        Twins twins = Twins.of(engine, "webstore", "DO 0");
        Endpoint plain = Endpoint.plain(engine, twins);
        Endpoint proxied = Endpoint.proxied(engine, twins, false);
        Tap tap = twins.stage().tap();
        Programs.django(plain, "install");
        Programs.django(proxied, "install");
        twins.protect("shop_customer: credit, points", "shop_sale: amount, discount");

        Transcript expected = use(plain);
        assertThat(expected.toString().split("\\[error "))
                .as("the three that it provokes")
                .hasSize(1 + 3);
        assertThat(Marks.sent(tap.take())).isNotEmpty();
        Transcript seen = use(proxied);
        String heard = tap.take();
        assertSoftly(softly -> {
            softly.assertThat(seen.differencesFrom(expected)).isEmpty();
            softly.assertThat(heard.contains("HERMES_CELL_SUM("))
                    .as("sums on the server")
                    .isTrue();
            softly.assertThat(Marks.sent(heard)).as("marks sent").isEmpty();
        });
    }

    private static Transcript use(Endpoint at) throws Exception {
        Transcript seen = new Transcript(at);
        seen.printed(Programs.django(at, "use"));
        return seen;
    }
}
