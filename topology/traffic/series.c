#include "topology/traffic/series.h"

#include "support/order.h"
#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static enum class_field measured_field(const struct class_fields *fields) {
    return isnan(fields->number[FIELD_LOAD]) && !isnan(fields->number[FIELD_ARRIVALS])
               ? FIELD_ARRIVALS
               : FIELD_LOAD;
}

static bool build_key(buftail_context *ctx, struct series_set *set,
                      const struct class_fields *fields, const struct traffic_class *placed) {
    enum { NUMBER_BYTES = 320, NODE_BYTES = 12 };
    const double *number = fields->number;
    const char *name = fields->text[FIELD_NAME];
    struct given_service service;
    if (!parse_service(ctx, fields, &service) ||
        !RESERVE(ctx, set->key, set->key_room,
                 NUMBER_BYTES + strlen(name) + NODE_BYTES * (size_t)placed->route_length))
        return false;
    size_t used = (size_t)snprintf(
        set->key, set->key_room, "%d %d %d %d %a %a %a %a %a %d %d %a", placed->source,
        placed->target, placed->model, measured_field(fields), number[FIELD_RATE],
        number[FIELD_BETA], number[FIELD_DURATION], number[FIELD_SOURCES], number[FIELD_BURST],
        service.transport, service.level, service.rtt);
    for (int step = 0; step < placed->route_length; step++)
        used += (size_t)snprintf(set->key + used, set->key_room - used, ">%d", placed->route[step]);
    snprintf(set->key + used, set->key_room - used, "\n%s", name);
    return true;
}

static struct demand_series *start_series(buftail_context *ctx, struct series_set *set,
                                          const struct class_fields *fields,
                                          const struct traffic_class *placed) {
    if (set->count == MOST_CLASSES) {
        fail_too_many(ctx, fields->where, MOST_CLASSES, "traffic classes");
        return NULL;
    }
    struct demand_series series = {.fields = *fields, .placed = *placed};
    for (int f = 0; f < FIELD_COUNT; f++)
        series.fields.text[f] = *fields->text[f] ? arena_text(ctx, &set->arena, fields->text[f],
                                                              strlen(fields->text[f]))
                                                 : "";
    const char *key = arena_text(ctx, &set->arena, set->key, strlen(set->key));
    int *place = keep_going(ctx) ? name_index_place(ctx, &set->index, key) : NULL;
    if (!place || !RESERVE(ctx, set->items, set->room, set->count + 1))
        return NULL;
    *place = (int)set->count;
    set->items[set->count] = series;
    return &set->items[set->count++];
}

bool series_add(buftail_context *ctx, struct series_set *set, const struct class_fields *fields,
                const struct traffic_class *placed) {
    if (!build_key(ctx, set, fields, placed))
        return false;
    int found = name_index_find(&set->index, set->key, strlen(set->key));
    struct demand_series *series =
        found == NONE ? start_series(ctx, set, fields, placed) : &set->items[found];
    if (!series || !RESERVE(ctx, series->values, series->room, series->count + 1))
        return false;
    double value = fields->number[measured_field(fields)];
    if (!isnan(value))
        series->values[series->count++] = value;
    return true;
}

/* The 95th percentile is the one of billing: the highest value once the top 5 % are dropped. */
void series_combine(struct demand_series *series, enum combination how) {
    size_t count = series->count;
    if (count == 0)
        return;
    qsort(series->values, count, sizeof *series->values, rising_doubles);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += series->values[i];
    const double combined[] = {[COMBINE_SUM] = sum,
                               [COMBINE_MEAN] = sum / (double)count,
                               [COMBINE_MAX] = series->values[count - 1],
                               [COMBINE_P95] = series->values[count - 1 - count / 20]};
    enum class_field field = measured_field(&series->fields);
    series->fields.number[FIELD_LOAD] = series->fields.number[FIELD_ARRIVALS] = NAN;
    series->fields.number[field] = combined[how];
}

void series_set_free(struct series_set *set) {
    for (size_t i = 0; i < set->count; i++)
        free(set->items[i].values);
    free(set->items);
    free(set->key);
    name_index_free(&set->index);
    arena_free(&set->arena);
    *set = (struct series_set){.count = 0};
}
