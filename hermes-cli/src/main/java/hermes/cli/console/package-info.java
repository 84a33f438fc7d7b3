/** What all commands share: their base class, and how they prompt and print results, progress and failures. */
package hermes.cli.console;
