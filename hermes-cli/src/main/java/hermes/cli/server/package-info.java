/** Commands that put Hermes beside a database server, and look after it. */
package hermes.cli.server;
