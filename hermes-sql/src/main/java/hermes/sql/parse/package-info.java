/** Text to tokens, and tokens to a tree in which each node knows its tokens. Only this package sees the parser. */
package hermes.sql.parse;
