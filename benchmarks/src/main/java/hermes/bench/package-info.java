/** {@code hermes bench}: experiments that check every answer they time, and the TPC-H tables that they run on. */
package hermes.bench;
