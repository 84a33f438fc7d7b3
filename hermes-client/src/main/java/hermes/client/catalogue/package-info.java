/** Internal. Which tables are encrypted, and what each is made of. */
package hermes.client.catalogue;
