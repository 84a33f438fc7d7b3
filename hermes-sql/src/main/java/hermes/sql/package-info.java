/** The public API of this module: {@link hermes.sql.HermesProxy}. The packages under it are internal. */
package hermes.sql;
