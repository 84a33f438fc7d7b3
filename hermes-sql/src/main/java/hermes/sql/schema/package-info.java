/** Runs the statements that change encrypted tables and their views, so that the catalogue follows. */
package hermes.sql.schema;
