#include "topology/routing/sources.h"

#include <stdlib.h>

struct claim {
    double remainder;
    int path;
};

static int compare_claims(const void *first, const void *second) {
    const struct claim *a = first;
    const struct claim *b = second;
    if (a->remainder != b->remainder)
        return a->remainder > b->remainder ? -1 : 1;
    return a->path - b->path;
}

bool deal_sources(buftail_context *ctx, int64_t sources, struct path_share *shares, int count) {
    struct claim *claims = allocate(ctx, (size_t)count, sizeof *claims);
    if (!claims)
        return false;
    int64_t left = sources;
    for (int p = 0; p < count; p++) {
        double ways = shares[p].ways;
        bool some = ways <= (double)sources;
        shares[p].sources = some ? sources / (int64_t)ways : 0;
        claims[p] = (struct claim){(double)(some ? sources % (int64_t)ways : sources) / ways, p};
        left -= shares[p].sources;
    }
    qsort(claims, (size_t)count, sizeof *claims, compare_claims);
    for (int i = 0; i < count && i < left; i++)
        shares[claims[i].path].sources++;
    free(claims);
    return true;
}
