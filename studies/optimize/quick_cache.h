/* The quick estimate of overflow, fast enough for the inner loop of a search. It is worked out on a
 * grid of loads and mixes, kept, and interpolated. The answer does not depend on earlier calls. */
#ifndef STUDIES_OPTIMIZE_QUICK_CACHE_H
#define STUDIES_OPTIMIZE_QUICK_CACHE_H

#include "topology/loads/load_table.h"

struct quick_cache;

/* Refuses, by name, a class that lacks a duration. */
struct quick_cache *quick_cache_new(buftail_context *ctx, const buftail_model *model);
void quick_cache_free(struct quick_cache *cache);

/* The profiles must be by law. Adds its cost to `work`. A failure is recorded in the context. */
double cached_log_overflow(struct quick_cache *cache, const struct queue *queue,
                           const struct queue_loads *loads, int64_t *work);

#endif
