/** What protecting or unprotecting columns would do to all that uses them. Nothing here changes the server. */
package hermes.client.plan;
