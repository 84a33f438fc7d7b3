/** A proxy for the MySQL protocol, which knows no SQL: {@link hermes.proxy.ProxyServer} starts and stops one. */
package hermes.proxy;
