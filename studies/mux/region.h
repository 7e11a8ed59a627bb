/* The study behind "region": the numbers of sources that a queue can admit within a target. */
#ifndef STUDIES_MUX_REGION_H
#define STUDIES_MUX_REGION_H

#include "studies/mux/input.h"
#include "studies/mux/target.h"

enum { MOST_REGION_AXES = 8, MOST_REGION_ROWS = 100000, MOST_SAMPLED_ROWS = 2000 };

struct region_request {
    struct queue_request queue;
    struct target target;
    const char *varied[MOST_REGION_AXES + 1]; /* names of classes; the last place is for an error */
    int varied_count;
};

/* A class whose count varies: its sources, or the mean number of its sessions in progress. */
struct region_axis {
    int traffic;      /* index among the input's classes */
    double unit_load; /* of one source or session */
};

/* Counts of the first axes, with the largest admissible count of the last. */
struct region_row {
    int64_t counts[MOST_REGION_AXES];
    int64_t stable; /* the largest count of the last axis with a load below the capacity */
    struct judgement judged;
};

struct region {
    struct queue_input input;
    struct target target;
    double buffer;
    double background_load; /* of the classes that are not axes */
    struct region_axis axes[MOST_REGION_AXES];
    int axis_count;
    struct region_row *rows; /* in lexical order; none if the background alone misses the target */
    int row_count;
    size_t row_room;
    int caution_counts[CAUTION_COUNT];
};

struct region *region_find(buftail_context *ctx, const struct region_request *request);
void region_free(struct region *region);

/* The mean load with the counts of this row, background included. */
double region_row_load(const struct region *region, const struct region_row *row);

#endif
