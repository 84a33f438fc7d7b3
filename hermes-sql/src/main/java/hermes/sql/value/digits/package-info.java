/** The digits of a number as the servers compute, read and print them. It knows no types and no sessions. */
package hermes.sql.value.digits;
