/** The engine, in layers that each use only those before: ring, bfv, pack, format, keys. All of it is internal. */
package hermes.core;
