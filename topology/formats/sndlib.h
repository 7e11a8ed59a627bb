/* What SNDlib's native and XML formats share. */
#ifndef TOPOLOGY_FORMATS_SNDLIB_H
#define TOPOLOGY_FORMATS_SNDLIB_H

#include "topology/import/document.h"

/* Texts of numbers, each NULL or "" when it is missing. */
struct sndlib_link {
    const char *id, *source, *target;
    const char *installed, *routing_cost, *first_module;
    int line;
};

/* Only pre-installed capacity is a capacity. Modules are what could be bought. */
bool sndlib_add_link(struct document *document, const struct sndlib_link *link);

/* The value counts routing units, whose size may be "" for 1. */
bool sndlib_add_demand(struct document *document, const char *source, const char *target,
                       const char *routing_unit, const char *value, int line);

/* From a name such as "MBITPERSEC". */
void sndlib_set_unit(struct document *document, const char *name, int line);

#endif
