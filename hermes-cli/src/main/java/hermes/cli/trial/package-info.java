/** Commands that run Hermes on a private server of their own. */
package hermes.cli.trial;
