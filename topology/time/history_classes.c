#include "topology/time/history_classes.h"

#include "topology/scenario/replace.h"
#include "topology/traffic/builder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A demand that is idle in the busiest hour keeps this share of its mean, to scale its series by.
 */
static const double IDLE_SHARE = 1e-6;

static int slots_an_hour(const struct period *period) {
    return (int)fmax(1, round(3600 / period->step));
}

double chosen_time(const struct traffic_history *history) {
    double count = 0;
    for (int t = 0; t < history->period.slot_count; t++)
        count += history->is_chosen[t];
    return count * history->period.step;
}

static bool uses_pairs(const struct traffic_history *history) {
    return history->pair_count > 0 || history->pairs_are_estimated;
}

static int series_count(const struct traffic_history *history) {
    return uses_pairs(history) ? history->pair_count : history->counter_count;
}

static const float *rates_at(const struct traffic_history *history, int i) {
    return uses_pairs(history) ? history->pairs[i].rates : history->counters[i].rates;
}

double mean_rate(const float *rates, int first, int end) {
    double sum = 0, count = 0;
    for (int t = first; t < end; t++)
        if (!isnan(rates[t])) {
            sum += rates[t];
            count++;
        }
    return count > 0 ? sum / count : NAN;
}

int hour_end(const struct period *period, int first) {
    int end = first + 1;
    while (end < period->slot_count && end - first < slots_an_hour(period) &&
           period->hour_of_week[end] == period->hour_of_week[first])
        end++;
    return end;
}

/* A gap counts with its series' mean, so that it neither wins nor loses the hour. */
static int find_busiest_hour(buftail_context *ctx, const struct traffic_history *history,
                             const struct load_series *series) {
    const struct period *period = &history->period;
    double *totals = allocate(ctx, (size_t)period->slot_count, sizeof *totals), most = -1;
    for (int i = 0; totals && i < series_count(history); i++)
        for (int t = 0; t < period->slot_count && series[i].mean > 0; t++)
            totals[t] += isnan(series[i].rates[t]) ? series[i].mean : series[i].rates[t];
    int busiest = 0;
    for (int first = 0, end; totals && first < period->slot_count; first = end) {
        double sum = 0, count = 0;
        end = hour_end(period, first);
        for (int t = first; t < end; t++) {
            sum += history->is_chosen[t] ? totals[t] : 0;
            count += history->is_chosen[t];
        }
        /* A scrap of an hour at either end of the period counts only if there is nothing else. */
        double mean = sum / count * (2 * count < slots_an_hour(period) ? IDLE_SHARE : 1);
        busiest = mean > most ? first : busiest;
        most = fmax(most, mean);
    }
    free(totals);
    return busiest;
}

static struct load_series *describe_series(buftail_context *ctx, buftail_model *model,
                                           bool finds_hour) {
    const struct traffic_history *history = model->history;
    struct load_series *series;
    if (!ARENA_ARRAY(ctx, &model->arena, series, series_count(history)))
        return NULL;
    for (int i = 0; i < series_count(history); i++)
        series[i] =
            (struct load_series){rates_at(history, i), 0,
                                 mean_rate(rates_at(history, i), 0, history->period.slot_count)};
    if (finds_hour)
        model->busiest_slot = find_busiest_hour(ctx, history, series);
    for (int i = 0; i < series_count(history); i++) {
        double busy = mean_rate(series[i].rates, model->busiest_slot,
                                hour_end(&history->period, model->busiest_slot));
        series[i].busy = isnan(busy) ? series[i].mean : fmax(busy, IDLE_SHARE * series[i].mean);
    }
    return keep_going(ctx) ? series : NULL;
}

static bool place_on_link(buftail_context *ctx, buftail_model *model,
                          const struct link_counter *counter, struct traffic_class *placed) {
    const struct link *link = &model->links[counter->link];
    int ends[2] = {counter->direction ? link->to : link->from,
                   counter->direction ? link->from : link->to},
        ordinal = 0;
    for (int l = 0; l <= counter->link; l++)
        if (link_leads(&model->links[l], ends[0], ends[1]))
            ordinal = next_ordinal(&model->links[l], ordinal);
    *placed = (struct traffic_class){.source = ends[0],
                                     .target = ends[1],
                                     .route_length = 2,
                                     .route = arena_copy(ctx, &model->arena, ends, 2, sizeof *ends),
                                     .only_link = ordinal,
                                     .origin = counter->origin};
    return placed->route != NULL;
}

static struct traffic_class placed_pair(const struct pair_series *pair) {
    return (struct traffic_class){
        .source = pair->source, .target = pair->target, .origin = pair->origin};
}

bool add_history_classes(struct traffic_builder *builder) {
    buftail_model *model = builder->model;
    const struct traffic_history *history = model->history;
    struct load_series *series = describe_series(builder->ctx, model, true);
    int first = model->class_count;
    model->is_measured = !uses_pairs(history);
    builder->has_times = true;
    traffic_allow_bare(builder, true);
    for (int i = 0; series && i < series_count(history) && keep_going(builder->ctx); i++) {
        struct traffic_class placed;
        /* A link that was counted and idle is known, unlike one without readings. */
        if (model->is_measured && series[i].mean == 0)
            series[i].mean = series[i].busy = IDLE_SHARE;
        if (!(series[i].mean > 0) ||
            (model->is_measured &&
             !place_on_link(builder->ctx, model, &history->counters[i], &placed)))
            continue;
        if (!model->is_measured)
            placed = placed_pair(&history->pairs[i]);
        placed.series = &series[i];
        builder_add_load(builder, &placed, series[i].busy);
    }
    traffic_allow_bare(builder, false);
    builder->has_times = false;
    return keep_going(builder->ctx) &&
           (model->class_count > first || fail(builder->ctx, BUFTAIL_BAD_INPUT,
                                               "the readings of the chosen period hold no traffic; "
                                               "check --from, --until and --hours"));
}

/* The classes of a counter are named as "A to B/web", or "A to B" without a mix. */
static const char *profile_suffix(const buftail_model *model, const struct traffic_class *traffic) {
    return traffic->name + strlen(model->nodes[traffic->source].name) + strlen(" to ") +
           strlen(model->nodes[traffic->target].name);
}

static bool add_pair_like(buftail_context *ctx, buftail_model *model,
                          const struct pair_series *pair, const struct load_series *series,
                          struct traffic_class like) {
    like.name = arena_format(ctx, &model->arena, "%s to %s%s", model->nodes[pair->source].name,
                             model->nodes[pair->target].name, profile_suffix(model, &like));
    like.load *= series->busy / like.series->busy;
    like.series = series;
    like.source = pair->source;
    like.target = pair->target;
    like.route = NULL;
    like.route_length = like.only_link = 0;
    return like.name && model_add_class(ctx, model, &like);
}

bool replace_counters_by_pairs(buftail_context *ctx, buftail_model *model,
                               const struct traffic_history *estimated) {
    int count = model->class_count, first = 0;
    const struct traffic_class *old =
        arena_copy(ctx, &model->arena, model->classes, (size_t)count, sizeof *old);
    model_drop_traffic(model);
    model->history = estimated;
    const struct load_series *series = old ? describe_series(ctx, model, false) : NULL;
    while (series && !old[first].series)
        first++;
    for (int i = 0; series && i < estimated->pair_count; i++)
        for (int c = first; series[i].mean > 0 && c < count && old[c].series == old[first].series;
             c++)
            if (!add_pair_like(ctx, model, &estimated->pairs[i], &series[i], old[c]))
                return false;
    for (int c = 0; series && c < count; c++)
        if (!old[c].series && !model_add_class(ctx, model, &old[c]))
            return false;
    return series != NULL;
}
