#!/bin/bash
# check-python.sh PYTHON DIST  installs the Python package into new virtual environments outside the
# checkout: from a git URL, and from the wheel and the source archive in the folder DIST.
set -euo pipefail
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
set -o errtrace

checkout=$PWD
python=$1
dist=$(realpath "$2")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r examples "$scratch"
cd "$scratch"

# Optimising would only take longer, since the wheel is the one that is measured and shipped.
unset MAKEFLAGS MAKELEVEL BUILD PYTHONPATH
export CFLAGS=-O0 MPLBACKEND=Agg

install_into() {
    "$python" -m venv --system-site-packages --without-pip "$1"
    "$1/bin/python" -m pip install --quiet --no-index --no-cache-dir --no-build-isolation "$2"
}

check_install() {
    install_into "$@"
    "$1/bin/python" "$checkout/tests/package/run_example.py" "$checkout/README.md" \
        "$checkout/docs/python.md" >output.txt
    grep -q 'Kansas City' output.txt
    test -f "$1"/lib/python*/site-packages/buftail/_functions.pyi
    [[ $(ldd "$1"/lib/python*/site-packages/buftail/*.so) != *libbuftail* ]]
    echo "Installed the Python package from the $1 and used it"
}

check_install wheel "$dist"/*.whl
check_install archive "$dist"/*.tar.gz
check_install repository "git+file://$checkout"

# Without pkg-config's files, the libraries seem to be missing.
if PKG_CONFIG_LIBDIR=$scratch install_into bare "$dist"/*.tar.gz >log.txt 2>&1; then false; fi
grep -q 'Missing packages.* libigraph-dev' log.txt
