/** Runs plans: it talks to the server in the client's own session, decrypts, finishes rows, and encrypts. */
package hermes.sql.run;
