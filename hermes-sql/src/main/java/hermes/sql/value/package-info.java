/** The server's rules for numbers: their types, arithmetic, comparisons, aggregates and storing. It knows no syntax. */
package hermes.sql.value;
