/* The classes of one queue, from a table or from a network. */
#ifndef STUDIES_MUX_INPUT_H
#define STUDIES_MUX_INPUT_H

#include "formulas/multiplexer.h"
#include "topology/request.h"

enum { MOST_QUEUE_CLASSES = 10000 };

struct queue_request {
    const char *path;  /* of a table of classes, or of a network */
    const char *queue; /* of that network; NULL for a table */
    struct model_request reading;
    double scale;        /* of all loads */
    double capacity;     /* or NAN */
    const char *buffers; /* as in buffers.h; or NULL */
};

struct queue_input {
    buftail_model *model;
    struct network *network; /* NULL for a table */
    const char *queue;       /* likewise */
    struct traffic_class *classes;
    int class_count;
    double capacity;     /* the request's, else the network's, else NAN */
    double buffer;       /* the network's, else INFINITY */
    double transit_load; /* the part of the load that has passed another queue */
};

/* The input must start zeroed, and be freed even after a failure. */
bool queue_input_read(buftail_context *ctx, const struct queue_request *request,
                      struct queue_input *input);
void queue_input_free(struct queue_input *input);

/* A model of one node, which every class visits. It borrows the classes' names. */
buftail_model *one_queue_model(buftail_context *ctx, const struct multiplexer *mux);

/* Joins classes whose sources, sessions or bursts are alike, which changes no probability. */
bool queue_input_join_alike(buftail_context *ctx, struct queue_input *input);

static inline struct multiplexer input_multiplexer(const struct queue_input *input) {
    return (struct multiplexer){input->classes, input->class_count, input->capacity};
}

#endif
