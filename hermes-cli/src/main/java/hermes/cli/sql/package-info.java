/** Commands that take the user's own SQL: a client, and the proxy. */
package hermes.cli.sql;
