/** Commands for keys and single ciphertexts, which need no database. */
package hermes.cli.keys;
