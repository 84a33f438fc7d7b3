/** Internal. The choice of a table's layout. */
package hermes.client.tables;
