/** Reads and writes the values of packed tables, in the client's own session. */
package hermes.sql.run.packs;
