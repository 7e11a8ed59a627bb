/* How closely to sample probabilities, from the options. */
#ifndef API_OPTIONS_SAMPLING_H
#define API_OPTIONS_SAMPLING_H

#include "api/options.h"
#include "evaluate/overflow/network_risk.h"

/* Also reads "effort" and "threads". */
struct sampling_request read_sampling_request(const buftail_context *ctx);

/* The option "levels": sizes or times, in the order given. The list is in the arena. */
bool read_levels(buftail_context *ctx, struct arena *arena, const struct buffer_size **levels,
                 int *count);

/* The option "windows", rising; none for "none". */
bool read_windows(buftail_context *ctx, struct arena *arena, const double **windows, int *count);

#endif
