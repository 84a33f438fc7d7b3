/** Decides from a statement's tokens whether it passes, is refused, or is the proxy's to run, and how. */
package hermes.sql.route;
