/* Availability before and after a change. Pairs are matched by the names of their nodes. */
#ifndef BUFTAIL_EVALUATE_STATES_AVAILABILITY_CHANGE_H
#define BUFTAIL_EVALUATE_STATES_AVAILABILITY_CHANGE_H

#include "evaluate/states/availability.h"

struct changed_pair {
    const struct pair_availability *before, *after;
};

/* A zeroed one may be freed. */
struct availability_change {
    struct availability before, after;
    /* Those on both sides whose figures differ by more than sampling explains, the most first. */
    struct changed_pair *pairs;
    int pair_count;
};

bool compare_availability(buftail_context *ctx, const struct network *before,
                          const struct network *after, const struct evaluation_request *request,
                          struct availability_change *change);
void availability_change_free(struct availability_change *change);

#endif
