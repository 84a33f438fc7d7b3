/** Logins: the client's to the proxy, which checks the password itself, and only then the proxy's to the server. */
package hermes.proxy.login;
