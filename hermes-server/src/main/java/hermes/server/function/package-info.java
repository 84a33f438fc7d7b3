/**
 * The SQL functions, apart from how requests arrive. {@link hermes.server.function.FunctionTable} declares each once;
 * only {@code Decryptions} is given secret keys.
 */
package hermes.server.function;
