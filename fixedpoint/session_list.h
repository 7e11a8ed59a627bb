/* A vector J that can grow. */
#ifndef FIXEDPOINT_SESSION_LIST_H
#define FIXEDPOINT_SESSION_LIST_H

#include "fixedpoint/sessions.h"

/* A zeroed list is empty. Its owner frees the items. */
struct session_list {
    struct long_sessions *items;
    int count;
    size_t room;
};

/* Adds to a flow's count, which may be negative, and drops a flow that reaches zero. */
bool session_list_add(buftail_context *ctx, struct session_list *list, int flow, int64_t count);
double session_list_count(const struct session_list *list, int flow);
bool session_list_copy(buftail_context *ctx, struct session_list *list,
                       const struct session_list *from);

/* The sum of J_n beta_n. */
double session_list_cost(const struct network *network, const struct session_list *list);

#endif
