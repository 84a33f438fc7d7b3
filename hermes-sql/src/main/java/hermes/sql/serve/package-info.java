/** Puts the SQL layer behind a listener, and in front of the server that a JDBC URL names. */
package hermes.sql.serve;
