package hermes.core.cell;

/** A cell, or a sum of cells. All but the numbers in it is public. */
public sealed interface CellValue permits Cell, CellList, CellTotal {
    /** The number of decimals. */
    int scale();

    /** The number of cells behind it. */
    long count();
}
