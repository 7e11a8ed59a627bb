#!/bin/sh
# dependencies.sh check GOAL...    names the Debian packages that these make goals lack
# dependencies.sh install GOAL...  installs them
set -eu

table=$(dirname "$0")/dependencies.txt
python=${PYTHON:-/usr/bin/python3}
action=$1
shift
goals=" $* "

is_present() {
    case $2 in
    command) command -v "$3" ;;
    compiler) ${CC:-cc} --version ;;
    header) echo "#include <$3>" | ${CC:-cc} -E - ;;
    pkg-config-itself) "${PKG_CONFIG:-pkg-config}" --version ;;
    pkg-config) "${PKG_CONFIG:-pkg-config}" --exists "$3" ;;
    python) "$python" -c "import importlib.util as u, sys; sys.exit(not u.find_spec('$3'))" ;;
    python-header) test -f "$("$python" -c "import sysconfig; print(sysconfig.get_path('include'))")/$3" ;;
    package) ! command -v dpkg-query || dpkg-query -s "$1" | grep '^Status: .* installed' ;;
    esac >/dev/null 2>&1 </dev/null
}

missing_packages() {
    while read -r goal package probe name; do
        case $goals in
        *" ${goal:-#} "*) is_present "$package" "$probe" "$name" || echo "$package" ;;
        esac
    done <"$table" | sort -u
}

apt_get() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

give_up() {
    printf 'Missing packages, by their Debian names: %s\n%s\n' "$missing" "$1" >&2
    exit 1
}

missing=$(missing_packages | paste -s -d ' ' -)
[ -n "$missing" ] || exit 0

command -v apt-get >/dev/null || give_up "Install their equivalents with your package manager."
[ "$action" = install ] || give_up "Install them, or let make do it: make deps $*"
[ "$(id -u)" -eq 0 ] || command -v sudo >/dev/null ||
    give_up "There is no sudo here. As root, run: apt-get install $missing"

echo "Installing $missing"
# One unreachable third-party source must not stop the installation.
apt_get update || true
# shellcheck disable=SC2086 # one argument for each package
apt_get install -y --no-install-recommends $missing
