#!/bin/bash
# check.sh TARBALL DEB  installs buftail outside the checkout from the tarball and from the Debian
# package, and uses each copy as a newcomer would.
set -euo pipefail
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
set -o errtrace

checkout=$PWD
tarball=$(realpath "$1")
deb=$(realpath "$2")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Settings given to the make that runs this script must not reach the copy, which is quicker to
# build without optimising.
fresh_make() {
    env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u DESTDIR make --silent CFLAGS=-O0 LDCONFIG=true "$@"
}

# In the paper's first example, queue a has the exponent 0.6 and queue b has 1.9.
check_program() {
    local buftail=$1/bin/buftail examples=$1/share/doc/buftail/examples
    "$buftail" analyze "$examples/two-in-a-row.graphml" --format csv >exponents.csv
    grep -q '^a,.*,exact,0\.6,' exponents.csv
    grep -q '^b,.*,exact,1\.9,' exponents.csv
    "$buftail" analyze "$examples/abilene.graphml" --traffic "$examples/abilene.csv" -o report.html
    grep -q 'Kansas City' report.html
    rm report.html
}

check_symbols() {
    local declared
    declared=$(cc -E -P "$1/include/buftail.h" | grep -v '^typedef' | grep -o 'buftail_[a-z_]*(' |
        tr -d '(' | sort -u)
    diff <(echo "$declared") <(nm -g --defined-only "$1/lib/libbuftail.a" | awk '$3 { print $3 }' | sort)
    diff <(echo "$declared") <(nm -D --defined-only "$1/lib/libbuftail.so" |
        awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort)
    [[ $(readelf -d "$1/lib/libbuftail.so") == *'soname: [libbuftail.so.0]'* ]]
}

# shellcheck disable=SC2046 # pkg-config prints several arguments
check_library() {
    local -x PKG_CONFIG_PATH=$1/lib/pkgconfig
    local example=$1/share/doc/buftail/examples/exponents.c
    cc -std=c99 -Wall -Wextra -Wpedantic -Werror "$example" $(pkg-config --cflags --libs buftail) -o shared
    LD_LIBRARY_PATH=$1/lib ./shared >shared.txt
    grep -q '^b: kappa 1\.9 (exact)' shared.txt
    [[ $(pkg-config --print-requires-private buftail) == *igraph* ]]
    cc "$example" $(pkg-config --static --cflags --libs buftail | sed 's/-lbuftail/-l:libbuftail.a/') -o static
    ./static | diff shared.txt -
}

# completes WORD... EXPECTED  tries bash's completion of the last word.
completes() {
    COMP_WORDS=("${@:1:$#-1}") COMP_CWORD=$(($# - 2)) COMPREPLY=()
    _buftail
    [[ ${COMPREPLY[*]} == "${!#}" ]]
}

check_help_files() {
    groff -man -ww -Tascii -P-cbou "$1/share/man/man1/buftail.1" >man.txt 2>warnings.txt
    diff /dev/null warnings.txt
    grep -q -- '--min-exponent' man.txt
    # shellcheck source=/dev/null
    source "$1/share/bash-completion/completions/buftail"
    completes buftail ana analyze
    completes buftail analyze --min-e --min-exponent
    completes buftail info --min-e ''
    completes buftail analyze --format js json
}

check_links() {
    local page link
    find "$1/share/doc/buftail" -name '*.md' | while read -r page; do
        { grep -oE '\]\([^):#]+[)#]' "$page" || true; } | while read -r link; do
            link=$(dirname "$page")/${link:2:-1}
            [[ -e $link || -L $link ]] || { echo "$page: no $link" >&2 && false; }
        done
    done
}

# The sources are moved away first, so that an installed copy cannot lean on them.
check_source() {
    local prefix=$scratch/$1-prefix
    fresh_make -C "$1" install PREFIX="$prefix"
    mv "$1" "$1-moved"
    check_program "$prefix"
    check_symbols "$prefix"
    check_library "$prefix"
    check_help_files "$prefix"
    check_links "$prefix"
    fresh_make -C "$1-moved" uninstall PREFIX="$prefix"
    diff /dev/null <(find "$prefix" ! -type d)
    echo "Installed from $1, used and removed"
}

mkdir tarball
tar -xf "$tarball" -C tarball --strip-components 1
git clone --quiet "file://$checkout" git
diff -r --exclude .git tarball git # so that what holds for one holds for the other
check_source tarball

dpkg-deb --extract "$deb" deb
check_program deb/usr
check_links deb/usr
lintian --allow-root --fail-on error,warning "$deb"
[[ $(dpkg-deb --field "$deb" Depends) == *libigraph* ]]
echo "Unpacked the Debian package and used it"
