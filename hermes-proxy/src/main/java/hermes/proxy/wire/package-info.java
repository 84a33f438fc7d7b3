/** The MySQL protocol's packets and their contents, over any channel of bytes. It distrusts every length. */
package hermes.proxy.wire;
