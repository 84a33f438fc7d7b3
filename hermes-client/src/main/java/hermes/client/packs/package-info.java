/** Internal. The packed layout: row numbers in the table, and its encrypted values in keyed packs beside it. */
package hermes.client.packs;
