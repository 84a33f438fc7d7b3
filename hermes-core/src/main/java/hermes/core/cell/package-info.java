/**
 * Cells: ciphertexts whose coefficients live in the rows of a table, one value each, and their totals. docs/format.md
 * gives the construction.
 */
package hermes.core.cell;
