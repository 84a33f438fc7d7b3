/** Tables, views, stored programs and grants as the server prints them, and the names that each of them uses. */
package hermes.client.definition;
