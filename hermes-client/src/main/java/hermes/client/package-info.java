/**
 * The Java API of Hermes. {@link hermes.client.Keys} encrypts and decrypts; {@link hermes.client.Hermes} adds a JDBC
 * {@code DataSource} and gives {@link hermes.client.EncryptedTable}s. No value of an encrypted column is ever sent to
 * the server in the clear.
 *
 * <p>What Hermes refuses is a {@link hermes.HermesException}; what the database refuses, the SQL functions included, is
 * a {@link java.sql.SQLException}.
 */
package hermes.client;
