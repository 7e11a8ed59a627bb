#include "evaluate/utilisation.h"

#include "support/units/units.h"
#include "topology/session_rates.h"

#include <math.h>

static const double LEAST_PLAUSIBLE_UTILISATION = 1e-3;
static const double MOST_PLAUSIBLE_UTILISATION = 10;

double peak_utilisation(const struct network *network) {
    double peak = 0;
    for (int q = 0; q < network->queue_count; q++)
        peak = fmax(peak, utilisation(&network->queues[q]));
    return peak;
}

void warn_of_mixed_units(buftail_context *ctx, const struct network *network) {
    const struct queue *busiest = NULL;
    for (int q = 0; q < network->queue_count; q++)
        if (network->queues[q].load > 0 &&
            (!busiest || utilisation(&network->queues[q]) > utilisation(busiest)))
            busiest = &network->queues[q];
    if (busiest && (utilisation(busiest) < LEAST_PLAUSIBLE_UTILISATION ||
                    utilisation(busiest) > MOST_PLAUSIBLE_UTILISATION))
        warn_user(ctx,
                  "the busiest queue, '%s', runs at %.4g%% utilisation (load %s, capacity %s); "
                  "check that loads and capacities are in the same units",
                  busiest->name, 100 * utilisation(busiest),
                  format_quantity(busiest->load, QUANTITY_RATE).text,
                  format_quantity(busiest->capacity, QUANTITY_RATE).text);
    warn_of_fast_sessions(ctx, network);
}
