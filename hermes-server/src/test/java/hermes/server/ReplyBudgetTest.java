package hermes.server;

import static hermes.server.LocalService.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ReplyBudgetTest {
    private final List<String> dropped = new ArrayList<>();

    @Test
    void aReplyWaitsUntilAnEarlierOneIsRead() throws Exception {
        ReplyBudget budget = new ReplyBudget(100, Duration.ofHours(1));
        ReplyBudget.Share first = budget.await(60, peer("first"));
        CompletableFuture<ReplyBudget.Share> second =
                CompletableFuture.supplyAsync(() -> budget.await(50, peer("second")));
        await("the event loops are told to stand back", () -> !budget.hasRoom());
        assertThat(budget.used()).isEqualTo(60);
        first.close();
        second.get();
        assertThat(budget.used()).isEqualTo(50);
        assertThat(budget.hasRoom()).isTrue();
        assertThat(dropped).isEmpty();
    }

    @Test
    void peersAreDroppedOldestFirstAndOnlyForRoomThatIsNeeded() {
        ReplyBudget budget = new ReplyBudget(100, Duration.ZERO);
        ReplyBudget.Share a = budget.await(30, peer("a"));
        budget.await(30, peer("b"));
        budget.await(40, peer("c"));
        assertThat(dropped).isEmpty();
        budget.await(50, peer("d"));
        assertThat(dropped).containsExactly("a", "b");
        a.close();
        assertThat(budget.used()).isEqualTo(90);
    }

    @Test
    void aReplyLargerThanTheLimitGoesAlone() {
        ReplyBudget budget = new ReplyBudget(100, Duration.ZERO);
        budget.await(1, peer("small"));
        budget.await(500, peer("large"));
        assertThat(dropped).containsExactly("small");
        assertThat(budget.used()).isEqualTo(500);
        assertThat(budget.hasRoom()).isFalse();
    }

    private Runnable peer(String name) {
        return () -> dropped.add(name);
    }
}
