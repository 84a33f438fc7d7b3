/** The {@code hermes} command: its subcommands, and the options and output formats that they share. */
package hermes.cli;
