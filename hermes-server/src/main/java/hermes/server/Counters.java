package hermes.server;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** What the service counts: answers and errors sent, connections refused, and connections open. */
record Counters(LongAdder answers, LongAdder errors, LongAdder refusals, AtomicInteger connections) {
    Counters() {
        this(new LongAdder(), new LongAdder(), new LongAdder(), new AtomicInteger());
    }
}
