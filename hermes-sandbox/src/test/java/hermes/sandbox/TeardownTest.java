package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class TeardownTest {
    private final Teardown teardown = new Teardown();
    private final List<String> events = new CopyOnWriteArrayList<>();

    @Test
    void aStartThatIsUnderWayEndsBeforeItIsUndone() throws Exception {
        CountDownLatch begun = new CountDownLatch(1);
        FutureTask<Boolean> start = new FutureTask<>(() -> teardown.guard(undo -> {
            undo.push(() -> events.add("stop"));
            begun.countDown();
            assertThatThrownBy(new CountDownLatch(1)::await).isInstanceOf(InterruptedException.class);
            return events.add("launch");
        }));
        new Thread(start).start();
        begun.await();
        teardown.close();
        assertThat(events).containsExactly("launch", "stop");
        start.get();
    }

    @Test
    void nothingStartsAfterTheEnd() throws IOException {
        teardown.close();
        assertThatThrownBy(() -> teardown.guard(undo -> events.add("launch")))
                .isInstanceOf(InterruptedIOException.class);
        assertThat(events).isEmpty();
    }

    @Test
    void aFailedStartIsUndoneLastFirstAndPastAStepThatFails() {
        assertThatThrownBy(() -> teardown.guard(undo -> {
                    undo.push(() -> events.add("first"));
                    undo.push(() -> {
                        throw new IOException("the step");
                    });
                    undo.push(() -> events.add("last"));
                    throw new IOException("the start");
                }))
                .hasMessage("the start")
                .hasSuppressedException(new IOException("the step"));
        assertThat(events).containsExactly("last", "first");
    }
}
