#!/bin/sh
# embed.sh NAME FILE...  prints C source that defines the struct asset NAME as these files in a row.
# JavaScript modules become one module, so no two of them may declare the same top-level name.
set -eu

name=$1
shift

joined() {
    sed -e '/^import .*;$/d' -e '/^import /,/;$/d' -e 's/^export //' "$@"
}

as_c_bytes() {
    sed -e 's/ //g' -e 's/../0x&,/g'
}

bytes=$(joined "$@" | od -A n -v -t x1)
sha256=$(joined "$@" | sha256sum)

cat <<END
#include "reports/html/assets.h"

static const unsigned char bytes[] = {
$(echo "$bytes" | as_c_bytes)
};

const struct asset $name = {bytes, sizeof bytes, {$(echo "${sha256%% *}" | as_c_bytes)}};
END
