#!/usr/bin/env bash
# Packs a finished build, in the folder given, into the release tarball, and prints its path. ./hermes dist calls it.
set -euo pipefail
umask 022

app=$1
root=$(dirname "$(dirname "$(readlink -f "$0")")")
version=$("$app/bin/hermes" --version)
name=hermes-${version#hermes }
tarball=$root/target/$name-linux-$(uname -m).tar.gz

mkdir -p "$root/target"
work=$(mktemp -d "$root/target/dist.XXXXXX")
trap 'rm -rf "$work"' EXIT
stage=$work/$name
mkdir -p "$stage"/{plugin,completion,docker}

cp -r "$app"/{bin,lib} "$root"/{sql,systemd,docs,LICENSE,NOTICE,README.md} "$stage/"
# By name, so that a deployment's password and keys stay behind.
cp "$root"/docker/{compose*.yaml,*.Dockerfile,*.sh} "$stage/docker/"
echo docker/state >"$stage/.dockerignore"
"$app/bin/hermes" completion >"$stage/completion/hermes.bash"
(cd "$work" && jar -xf "$app"/lib/hermes-udf-shim-*.jar hermes/shim/hermes_udf.so)
mv "$work/hermes/shim/hermes_udf.so" "$stage/plugin/"

tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mode=go+rX,go-w -czf "$work/tarball" "$name"
mv "$work/tarball" "$tarball"
echo "$tarball"
