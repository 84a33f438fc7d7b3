/** Moves an encrypted table between packs and cells, in place. */
package hermes.client.convert;
