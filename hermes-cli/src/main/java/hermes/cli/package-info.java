/** The {@code hermes} command: one class for each subcommand, and the options and output formats that they share. */
package hermes.cli;
