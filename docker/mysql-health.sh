#!/bin/sh
# Succeeds when a query gets through mysqld to the service. It goes over TCP, which the image's temporary server of
# the first start does not offer. The password stays off the command line, where other users could read it.
set -eu

MYSQL_PWD=$(cat "$MYSQL_ROOT_PASSWORD_FILE")
export MYSQL_PWD
exec mysql --no-defaults --protocol=tcp --host=127.0.0.1 --user=root --skip-column-names \
  --execute='SELECT HERMES_STATUS()'
