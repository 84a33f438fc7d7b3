/** A private database server with Hermes installed and a service beside it, as child processes of this one. */
package hermes.sandbox;
