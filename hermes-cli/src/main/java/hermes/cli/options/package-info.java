/** How commands find the database and the keys. */
package hermes.cli.options;
