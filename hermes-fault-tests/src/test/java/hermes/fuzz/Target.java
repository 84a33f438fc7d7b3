package hermes.fuzz;

import java.io.IOException;
import java.util.List;

/** A reader to fuzz. Jazzer also needs a {@code public static void fuzzerTestOneInput(byte[])} in the class. */
public interface Target {
    /** Well-formed inputs, written out in full. */
    List<byte[]> seeds() throws IOException;

    /** Reads an input in {@link Shorthand}, and tells whether it was accepted. Whatever it throws is a finding. */
    boolean accepts(byte[] input);
}
