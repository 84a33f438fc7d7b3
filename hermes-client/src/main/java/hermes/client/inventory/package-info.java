/** What a proxy must know of a server: which of its tables and views have encrypted columns, and how they look. */
package hermes.client.inventory;
