package hermes.client.cells;

import hermes.core.cell.Cell;
import hermes.core.cell.CellScheme;
import hermes.core.cell.Seed;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** How many cells of one column each seed has. A sum pays as much for a seed of one cell as for a full one. */
final class SeedCensus {
    /** A refresh leaves a part of a seed at its start and another at its end, and must then find nothing to do. */
    private static final int TOLERATED = 2;

    private final Map<Seed, Integer> cells = new HashMap<>();

    void add(Cell cell) {
        cells.merge(cell.seed(), 1, Integer::sum);
    }

    /** The seeds that are less than half full, if a refresh would make them fewer. */
    Set<Seed> sparse() {
        Set<Seed> sparse = cells.keySet().stream()
                .filter(seed -> cells.getOrDefault(seed, 0) < CellScheme.DEGREE / 2)
                .collect(Collectors.toSet());
        return sparse.size() > TOLERATED ? sparse : Set.of();
    }
}
