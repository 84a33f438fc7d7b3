# shellcheck shell=bash
# The system packages that ./hermes needs, as PACKAGE=SIGN. The sign that a package is there is a command, a file, or a
# shared library. What is missing is installed with apt-get; elsewhere it is named.

has() {
  case $1 in
    /*) [[ -e $1 ]] ;;
    *.so.*) [[ $(PATH=$PATH:/sbin ldconfig -p) == *"$1 "* ]] ;;
    *) PATH=$PATH:/usr/sbin command -v "$1" >/dev/null ;;
  esac
}

need() {
  local missing=() as_root=() entry
  for entry in "$@"; do
    has "${entry#*=}" || missing+=("${entry%%=*}")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if ! has apt-get || { ((EUID != 0)) && ! has sudo; }; then
    say "these packages are missing (by their Debian names); have them installed, and run this again: ${missing[*]}"
    exit 1
  fi
  say "installing with apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "apt-get update failed; trying the lists at hand"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
    </dev/null >/dev/null
}

need_build_packages() {
  need default-jdk-headless=javac maven=mvn gcc=gcc libc6-dev=/usr/include/stdio.h make=make \
    nanopb=protoc-gen-nanopb libnanopb-dev=/usr/include/pb.h
}

# For the MySQL that comes through Maven. That of conda-forge brings its own libraries.
need_mysql_packages() {
  [[ -n ${HERMES_MYSQLD:-} ]] || has micromamba || need libaio1=libaio.so.1 libnuma1=libnuma.so.1
}

need_mariadb_packages() {
  need mariadb-server-core=mariadbd mariadb-client-core=mariadb
}

need_test_packages() {
  need_build_packages
  need_mysql_packages
  need_mariadb_packages
  need clang-tidy=clang-tidy shellcheck=shellcheck nodejs=node npm=npm docker-compose=docker-compose \
    systemd=systemd-analyze mariadb-client=mariadb-dump python3-pymysql=/usr/lib/python3/dist-packages/pymysql \
    bsdutils=script python3-django=/usr/lib/python3/dist-packages/django \
    python3-mysqldb=/usr/lib/python3/dist-packages/MySQLdb php-cli=php php-mysql=/usr/share/doc/php-mysql
}
