/** The proxy's half of a query: each step that its rows go through. */
package hermes.sql.finish;
