/** What a proxy is started with: where it listens, its server, its accounts and its limits. */
package hermes.proxy.settings;
