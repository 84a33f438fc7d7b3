/** Commands that work on one encrypted table. */
package hermes.cli.tables;
