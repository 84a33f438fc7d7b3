/**
 * The stored bytes of values, row-key sets and keys, as docs/format.md specifies them. Readers distrust their input:
 * they check the checksum first, and every size before they allocate.
 */
package hermes.core.format;
