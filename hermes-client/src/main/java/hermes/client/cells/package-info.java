/** Internal. The layout of cells: each encrypted value stands in its own row. */
package hermes.client.cells;
