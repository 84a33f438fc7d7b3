#!/usr/bin/env bash
# Puts ha_spider.so for the installed MariaDB into a folder, and prints its path. The package is unpacked, not
# installed: it depends on mariadb-server, which would set up a system service.
set -euo pipefail

version=$(dpkg-query --show --showformat='${Version}' mariadb-server-core)
plugin=${1:?usage: fetch-spider.sh FOLDER}/spider-${version#*:}/ha_spider.so

if [[ ! -f $plugin ]]; then
  mkdir -p "$(dirname "$plugin")"
  work=$(mktemp -d "$plugin.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  download() { (cd "$work" && apt-get download -qq "mariadb-plugin-spider=$version" >&2); }
  if ! download && ! { ((EUID == 0)) && apt-get update -qq >&2 && download; }; then
    echo "Spider must match MariaDB $version; run apt-get update, and upgrade mariadb-server-core" >&2
    exit 1
  fi
  dpkg-deb --extract "$work"/*.deb "$work/files"
  mv "$work/files/usr/lib/mysql/plugin/ha_spider.so" "$plugin"
fi
echo "$plugin"
