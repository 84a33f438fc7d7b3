/** The proxy's handler: it follows one client's commands, and runs those that are the proxy's. */
package hermes.sql.session;
