/** Commands that take the user's own SQL. */
package hermes.cli.sql;
