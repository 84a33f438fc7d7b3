/** Encrypts the columns of a user's table in place, and the reverse, in steps any of which may be the last. */
package hermes.client.protect;
