package hermes.sql.parse;

import java.util.IdentityHashMap;
import java.util.List;

/** Bounds the parser's recursion, and the height of its tree, so that whatever walks the tree may recurse too. */
final class Depth {
    static final int NESTING = 200;
    static final int HEIGHT = 1000;
    static final int TABLES = 100;

    private final IdentityHashMap<Object, Integer> heights = new IdentityHashMap<>();
    private int nesting;

    static UnreadableException tooNested() {
        return new UnreadableException("more than " + NESTING + " levels of nesting");
    }

    void enter() throws UnreadableException {
        if (++nesting > NESTING) {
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
