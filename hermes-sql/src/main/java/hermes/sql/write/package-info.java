/** Writes: it reads and locks the rows that a write needs, works out its amounts, and hands them to a store. */
package hermes.sql.write;
