/* What a site could be made of, and how long each choice lasts. */
#ifndef STUDIES_SIZE_ORDERS_FITTINGS_H
#define STUDIES_SIZE_ORDERS_FITTINGS_H

#include "studies/size/orders/plan.h"

/* Lists the site's fittings anew in `found`, which starts as a copy of it without any: the steps to
 * the cheapest that lasts to the end, or with `of_every_speed` all that a budget might choose.
 * Leaves the plan as it is, so sites can be surveyed side by side. */
bool survey_fittings(buftail_context *ctx, const struct order_plan *plan, const struct site *site,
                     bool of_every_speed, struct site *found);

#endif
