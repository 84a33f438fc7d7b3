/** Internal. What every way of storing encrypted columns offers, and the requests that it takes. */
package hermes.client.layout;
