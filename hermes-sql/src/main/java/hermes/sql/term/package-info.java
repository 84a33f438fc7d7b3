/** What a bound statement is made of: its expressions and queries, each with the text that the server could be sent. */
package hermes.sql.term;
