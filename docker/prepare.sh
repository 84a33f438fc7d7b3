#!/bin/sh
# Makes ./state for compose.yaml: a random root password, an option file with it, and the public half of a key set.
# Run it again to add a key set. The password stays, and no secret key is ever copied.
set -eu

if [ $# -ne 1 ]; then
  echo "usage: $0 KEY_FOLDER" >&2
  exit 2
fi
public=$1
[ -f "$public/public.key" ] || public=$1/public
if [ ! -f "$public/public.key" ] || [ ! -f "$public/evaluation.key" ]; then
  echo "$0: $1 holds no key set; hermes keygen makes one" >&2
  exit 1
fi

state=$(dirname "$(readlink -f "$0")")/state
umask 077
mkdir -p "$state"
if [ ! -s "$state/root_password" ]; then
  od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$state/root_password"
fi
if [ ! -s "$state/client.cnf" ]; then
  printf '[client]\nhost=127.0.0.1\nuser=root\npassword=%s\n\n[mysql]\ndatabase=hermes\n' \
    "$(cat "$state/root_password")" >"$state/client.cnf"
fi

# The service encrypts under the first folder by name, so a set that is added later must sort later.
install -d -m 755 "$state/keys"
number=1
while folder=$state/keys/$(printf %03d $number) && [ -f "$folder/public.key" ] &&
  ! cmp -s "$folder/public.key" "$public/public.key"; do
  number=$((number + 1))
done
install -d -m 755 "$folder"
install -m 644 -- "$public/evaluation.key" "$public/public.key" "$folder/"
echo "Ready. After docker compose up, connect with --defaults-file $state/client.cnf"
