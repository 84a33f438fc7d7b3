package hermes.sql.parse;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Bounds the parser's recursion, and the height of its tree, so that whatever walks the tree may recurse too. */
final class Depth {
    static final int NESTING = 200;
    static final int HEIGHT = 1000;
    static final int TABLES = 100;

    private static final int NESTING_ON_ANY_STACK = 20;
    private static final long STACK_BYTES = 16 << 20;

    private final IdentityHashMap<Object, Integer> heights = new IdentityHashMap<>();
    private final int limit;
    private int nesting;

    /** Reading a statement from its start. */
    interface Reading<T> {
        T within(Depth depth) throws UnreadableException;
    }

    private Depth(int limit) {
        this.limit = limit;
    }

    /**
     * Each level costs Druid kilobytes of stack, and the caller's thread may not have 200 times that. So the rare
     * statement that proves deep is read again, on a thread whose stack is known.
     */
    static <T> T bound(Reading<T> reading) throws UnreadableException {
        Depth shallow = new Depth(NESTING_ON_ANY_STACK);
        try {
            return reading.within(shallow);
        } catch (UnreadableException e) {
            if (shallow.nesting <= shallow.limit) {
                throw e;
            }
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        Runnable deep = () -> {
            try {
                result.complete(reading.within(new Depth(NESTING)));
            } catch (UnreadableException | RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        };
        new Thread(null, deep, "hermes-deep-parser", STACK_BYTES).start();
        try {
            return result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof UnreadableException unreadable) {
                throw unreadable;
            }
            throw e;
        }
    }

    static UnreadableException tooNested() {
        return new UnreadableException("more than " + NESTING + " levels of nesting");
    }

    void enter() throws UnreadableException {
        if (++nesting > limit) {
            throw tooNested();
        }
    }

    void leave() {
        nesting--;
    }

    /** Notes a new node. A child that was never noted is a leaf. */
    <T> T above(T node, List<?> children) throws UnreadableException {
        int height = 0;
        for (Object child : children) {
            height = Math.max(height, heights.getOrDefault(child, 0) + 1);
        }
        if (height > HEIGHT) {
            throw new UnreadableException("a chain of more than " + HEIGHT + " operations");
        }
        heights.put(node, height);
        return node;
    }

    <T extends Expr> T of(T node) throws UnreadableException {
        return above(node, node.children());
    }

    /** Notes a node that takes the place of another. */
    <T> T like(T node, Object original) {
        heights.put(node, heights.getOrDefault(original, 0));
        return node;
    }
}
