/** What goes in and out as text: character sets, quoting, errors and refusals. */
package hermes.sql.text;
