#!/bin/sh
# make-deb.sh WORK VERSION OUTPUT  packs the files installed in WORK/debian/buftail into a .deb in
# the folder OUTPUT. The maintainer is whoever builds it: set DEBFULLNAME and DEBEMAIL.
set -eu
umask 022

version=$2
here=$(cd "$(dirname "$0")" && pwd)
maintainer="${DEBFULLNAME:-Local build} <${DEBEMAIL:-nobody@example.org}>"
output=$(cd "$3" && pwd)
cd "$1"
root=debian/buftail
docs=$root/usr/share/doc/buftail

strip --strip-unneeded $root/usr/bin/buftail $root/usr/lib/*/"libbuftail.so.$version"
strip --strip-debug $root/usr/lib/*/libbuftail.a
gzip -9n $root/usr/share/man/man1/buftail.1
cp "$here/copyright" $docs/copyright
ln -sf ../../common-licenses/GPL-3 $docs/LICENSE
printf 'buftail (%s) unstable; urgency=medium\n\n  * Built from the sources.\n\n -- %s  %s\n' \
    "$version" "$maintainer" "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" |
    gzip -9n >$docs/changelog.gz
install -D -m 644 /dev/stdin $root/usr/share/lintian/overrides/buftail <<END
# One package holds the program and the library, since it is not meant for Debian's archive.
buftail: link-to-shared-library-in-wrong-package
buftail: package-name-doesnt-match-sonames
END

checksums=$(cd $root && find usr -type f -exec md5sum {} + | sort -k 2)
mkdir $root/DEBIAN
echo "$checksums" >$root/DEBIAN/md5sums
echo "activate-noawait ldconfig" >$root/DEBIAN/triggers
echo "libbuftail 0 buftail (>= $version)" >$root/DEBIAN/shlibs

# dpkg-shlibdeps insists on this file, and reads nothing from it.
touch debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/buftail $root/usr/lib/*/"libbuftail.so.$version")

cat >$root/DEBIAN/control <<END
Package: buftail
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk $root/usr | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Recommends: tzdata, libigraph-dev, libgsl-dev, libxml2-dev, libjansson-dev, libcsv-dev, zlib1g-dev, libutf8proc-dev
Section: net
Priority: optional
Description: buffer tail exponents for networks with heavy-tailed traffic
 Tells network planners which buffers will suffer from heavy-tailed traffic,
 why, and what change would fix it. This package holds the program, the C
 library with its header, the manual and the examples.
END
dpkg-deb --root-owner-group --build $root "$output"
