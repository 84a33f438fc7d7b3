/**
 * The long-lived service: Netty reads frames from a Unix socket, and a pool of workers computes them, each
 * connection's in order. The protocol is in {@code hermes.proto}.
 */
package hermes.server;
