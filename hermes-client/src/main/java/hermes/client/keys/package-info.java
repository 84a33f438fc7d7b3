/** Internal. The key sets of a client, and the choice among them. It knows nothing of the database. */
package hermes.client.keys;
