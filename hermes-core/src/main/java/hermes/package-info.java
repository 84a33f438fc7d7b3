/** The one exception type of Hermes. With {@code hermes.client} it is the public API; all else is internal. */
package hermes;
