/** The SQL by which the server reaches an encrypted column's values, for each way to store them. Nothing decrypts. */
package hermes.sql.layout;
