/** Answers questions about tables and views with their columns as they were declared. */
package hermes.sql.show;
