# The proxy, for the application's machine. It holds the secret key, so never run it on the database's.
services:
  proxy:
    build:
      context: ..
      dockerfile: docker/service.Dockerfile
    # On the host's own loopback: a container's address is not one, and would need TLS.
    network_mode: host
    command: [proxy, --listen, "127.0.0.1:3307"]
    environment:
      HERMES_KEYS: /keys
      HERMES_DEFAULTS_FILE: /etc/hermes-proxy/client.cnf
      HERMES_JAVA_OPTS: -Xmx1g
    user: "${PROXY_USER:?the UID:GID that owns the key folder}"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ulimits:
      core: 0
    volumes:
      # Writable, since it keeps the record of which columns are encrypted.
      - "${PROXY_KEYS:?the key folder}:/keys"
      - "${PROXY_LOGIN:?the option file}:/etc/hermes-proxy/client.cnf:ro"
    restart: unless-stopped
