/** The SQL by which the server reaches an encrypted column's values, for each way to store them. Nothing decrypts. */
@NullMarked
package hermes.sql.layout;

import org.jspecify.annotations.NullMarked;
