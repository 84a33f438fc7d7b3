/** Key folders on disk: the only I/O in this module, shared by the service, the client and the command. */
package hermes.core.keys;
