/* A mix: the profiles of sessions that share each demand. */
#ifndef TOPOLOGY_TRAFFIC_MIX_H
#define TOPOLOGY_TRAFFIC_MIX_H

#include "support/memory.h"
#include "topology/traffic/fields.h"

/* Of the numbers, all but the share may be NAN. */
struct profile {
    const char *name;
    double share; /* of the load; above 0, and 1 in all */
    double rate, beta, duration;
    struct origin origin;
    struct given_service service;
};

/* A zeroed mix is empty. */
struct mix {
    struct arena arena;
    struct profile *profiles;
    size_t count, room;
};

/* The path must outlive the mix, which must be freed even if this fails. */
bool mix_read(buftail_context *ctx, const char *path, const struct table_format *format,
              struct mix *mix);
void mix_free(struct mix *mix);

#endif
