/**
 * Splits a bound statement into what the server is sent and what the proxy finishes. The server does all that it can
 * without hearing an amount. Plans are data, and nothing here decrypts.
 */
package hermes.sql.plan;
