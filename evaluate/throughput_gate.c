/* The gate on the throughput of elastic classes. */
#include "evaluate/gate.h"

#include <stdlib.h>

static double limit_for(const struct measure_request *limits, const struct traffic_class *traffic) {
    return limits->min_throughput * (limits->throughput_is_share ? traffic->rate : 1);
}

bool is_slower(const struct slowest_class *one, const struct slowest_class *other) {
    if (!one->name || !other->name)
        return one->name != NULL;
    bool misses = one->throughput.high < one->limit;
    if (misses != (other->throughput.high < other->limit))
        return misses;
    return one->throughput.low / one->limit < other->throughput.low / other->limit;
}

bool find_slowest_class(buftail_context *ctx, const struct measure_request *limits,
                        const struct evaluation *evaluation, struct slowest_class *slowest) {
    const buftail_model *model = evaluation->network->model;
    const struct throughput *throughputs = evaluation->risk->throughputs;
    bool *chosen = classes_in_scope(ctx, model, &limits->scope);
    *slowest = (struct slowest_class){0};
    for (int c = 0; chosen && throughputs && c < model->class_count; c++) {
        const struct traffic_class *traffic = &model->classes[c];
        struct slowest_class found = {traffic->name, throughputs[c], limit_for(limits, traffic)};
        if (chosen[c] && has_throughput(&throughputs[c]) && is_slower(&found, slowest))
            *slowest = found;
    }
    free(chosen);
    return keep_going(ctx);
}

bool check_throughput_limit(buftail_context *ctx, const struct measure_request *limits,
                            const buftail_model *model) {
    if (!limits_throughput(limits))
        return true;
    bool *chosen = classes_in_scope(ctx, model, &limits->scope), any = false;
    for (int c = 0; chosen && c < model->class_count; c++)
        any |= chosen[c] && model->classes[c].service.is_elastic;
    free(chosen);
    return any || fail(ctx, BUFTAIL_BAD_USAGE,
                       "--min-throughput judges sessions that slow down, and no class%s has them; "
                       "give the traffic a column 'transport', or give --transport tcp",
                       is_narrowed(&limits->scope) ? " that was asked for" : "");
}
