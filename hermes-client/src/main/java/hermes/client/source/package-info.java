/** Internal. A plain table that is to be copied: what it holds, what would give its secrets away, and its order. */
package hermes.client.source;
