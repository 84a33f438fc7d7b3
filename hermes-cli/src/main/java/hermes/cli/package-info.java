/** The {@code hermes} command. Each group of its subcommands has a package under this one. */
package hermes.cli;
