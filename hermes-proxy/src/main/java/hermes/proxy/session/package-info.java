/** A client's session: its commands, each relayed, refused or taken over as its handler decides. */
package hermes.proxy.session;
