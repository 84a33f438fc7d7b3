/**
 * Internal. Statements, transactions and session settings, and how the server describes a table. It knows nothing of
 * encryption.
 */
package hermes.client.jdbc;
