/* The classes of one queue, from a table or from a network. */
#ifndef STUDIES_MUX_INPUT_H
#define STUDIES_MUX_INPUT_H

#include "formulas/multiplexer.h"

enum { MOST_QUEUE_CLASSES = 10000 };

struct queue_input {
    buftail_model *model;
    struct network *network; /* NULL for a table */
    const char *queue;       /* likewise */
    struct traffic_class *classes;
    int class_count;
    double capacity;     /* the option "capacity", else the network's, else NAN */
    double buffer;       /* the network's, else INFINITY */
    double transit_load; /* the part of the load that has passed another queue */
};

/* Reads the table, or for a NULL path what the options "network" and "queue" name. The input must
 * start zeroed, and be freed even after a failure. */
bool queue_input_read(buftail_context *ctx, const char *path, struct queue_input *input);
void queue_input_free(struct queue_input *input);

/* Joins classes whose sources, sessions or bursts are alike, which changes no probability. */
bool queue_input_join_alike(buftail_context *ctx, struct queue_input *input);

static inline struct multiplexer input_multiplexer(const struct queue_input *input) {
    return (struct multiplexer){input->classes, input->class_count, input->capacity};
}

#endif
