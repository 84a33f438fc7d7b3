/**
 * Gives each name of a statement its column, through aliases, views and derived tables, and so finds which parts only
 * the proxy can work out. All other parts keep the client's own text.
 */
package hermes.sql.bind;
