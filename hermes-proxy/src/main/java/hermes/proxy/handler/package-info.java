/**
 * How the SQL layer plugs into the proxy; start at {@link hermes.proxy.handler.Handler}. Nothing here knows of sockets
 * or packets.
 */
package hermes.proxy.handler;
