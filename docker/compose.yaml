# MySQL 8.4 with the shim, and a keyless service beside it. Run it from the unpacked tarball, after ./prepare.sh.
# The proxy holds the secret key, and so is not here: compose.proxy.yaml runs it on the application's machine.
services:
  hermes:
    build:
      context: ..
      dockerfile: docker/service.Dockerfile
    # 999 is mysqld's user in the official image.
    command: [serve, --allow-user, "999"]
    environment:
      HERMES_KEYS: /etc/hermes/keys
      HERMES_JAVA_OPTS: -Xmx1g
    user: "10001:10001"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    network_mode: none
    volumes:
      - socket:/run/hermes
      - ./state/keys:/etc/hermes/keys:ro
    healthcheck:
      test: [CMD, hermes, status]
      interval: 15s
      timeout: 15s
      start_period: 60s
    restart: unless-stopped

  mysql:
    build:
      context: ..
      dockerfile: docker/mysql.Dockerfile
    platform: linux/amd64
    command: [--max-allowed-packet=256M, --innodb-buffer-pool-size=1G]
    environment:
      MYSQL_ROOT_PASSWORD_FILE: /run/secrets/root_password
      MYSQL_DATABASE: hermes
    secrets: [root_password]
    ports: ["127.0.0.1:3306:3306"]
    volumes:
      - data:/var/lib/mysql
      - socket:/run/hermes:ro
    depends_on:
      hermes:
        condition: service_healthy
    healthcheck:
      test: [CMD, /usr/local/bin/mysql-health.sh]
      interval: 15s
      timeout: 15s
      start_period: 120s
    stop_grace_period: 2m
    restart: unless-stopped

# Named, since the default would be docker_data, which any project in a folder "docker" may share and remove.
volumes:
  data:
    name: hermes_data
  socket:
    name: hermes_socket

secrets:
  root_password:
    file: ./state/root_password
