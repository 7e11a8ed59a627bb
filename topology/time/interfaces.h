/* Which link each interface of a device is on. */
#ifndef TOPOLOGY_TIME_INTERFACES_H
#define TOPOLOGY_TIME_INTERFACES_H

#include "topology/request.h"
#include "topology/time/places.h"

struct interface {
    const char *device, *name; /* the device is "" for any */
    struct attachment attachment;
};

/* A zeroed list is empty. */
struct interfaces {
    struct arena arena;
    struct interface *items;
    size_t count, room;
    struct name_index index;
};

/* From the request's table, and from the links' `source_interface` and `target_interface`. */
bool interfaces_read(buftail_context *ctx, const buftail_model *model,
                     const struct history_request *request, struct interfaces *interfaces);
void interfaces_free(struct interfaces *interfaces);

/* Where several links become one bundle, the first of them gets the interfaces of all. */
bool join_member_interfaces(buftail_context *ctx, struct arena *arena, struct link *const *rows,
                            int count);

/* The interface that the labels name, or NULL. */
const struct interface *interfaces_match(const struct interfaces *interfaces,
                                         const struct labels *labels);

#endif
