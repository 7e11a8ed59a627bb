/* Sizes, or times at the capacity, in a list such as "1M,5 ms,10M..1G:7". */
#ifndef STUDIES_MUX_BUFFERS_H
#define STUDIES_MUX_BUFFERS_H

#include "studies/mux/input.h"

enum { MOST_BUFFERS = 1000 };

struct buffer_list {
    double sizes[MOST_BUFFERS]; /* rising, each once */
    int count;
    bool are_times; /* only where the capacity is not known yet */
};

/* For a NULL text, the list holds the network's buffer if it has one. */
bool buffers_read(buftail_context *ctx, const char *text, const struct queue_input *input,
                  struct buffer_list *list);

#endif
