#include "studies/size/orders/growth.h"

#include "evaluate/period/readings.h"
#include "support/guards/gsl_guard.h"
#include "topology/scenario/class_choice.h"
#include "topology/time/queue_series.h"

#include <stdlib.h>
#include <string.h>

/* A trend whose interval is wider than this, in a year, is a poor guide. */
static const double WIDE_TREND = 0.2;

bool parse_growth(buftail_context *ctx, struct arena *arena, struct span text, double *growth) {
    text = span_trim(text);
    bool percent = text.length > 0 && text.text[text.length - 1] == '%';
    const char *number = arena_text(ctx, arena, text.text, text.length - percent);
    if (!number || parse_quantity(number, QUANTITY_NUMBER, growth) || (!percent && *growth >= 1))
        return false;
    *growth /= percent ? 100 : 1;
    return *growth >= 0 && *growth <= FASTEST_GROWTH;
}

/* Of one counter's rates, or for NULL of all traffic together. */
static bool find_trend(buftail_context *ctx, const buftail_model *model, const float *rates,
                       struct growth *trend) {
    const struct period *period = &model->history->period;
    float *loads = allocate(ctx, (size_t)period->slot_count, sizeof *loads);
    if (!loads)
        return false;
    for (int slot = 0; slot < period->slot_count; slot++) {
        bool is_read = false;
        double load = rates ? rates[slot] : 0;
        for (int c = 0; !rates && c < model->class_count; c++) {
            const struct load_series *series = model->classes[c].series;
            is_read |= series && series->rates && !isnan(series->rates[slot]);
            load += series ? class_load_in_slot(&model->classes[c], slot) : 0;
        }
        loads[slot] = model->history->is_chosen[slot] && (rates || is_read) ? (float)load : NAN;
    }
    double usual[HOURS_A_WEEK];
    *trend = (struct growth){NAN, NAN, NAN};
    mean_by_hour(period, loads, usual);
    gsl_guard_enter();
    bool found = find_growth(ctx, period, loads, usual, trend);
    gsl_guard_leave();
    free(loads);
    return found;
}

/* A counter has its own trend. Single demands are too erratic, and follow that of all traffic. */
static bool follow_trend(buftail_context *ctx, struct order_plan *plan) {
    const buftail_model *model = plan->network->model;
    struct growth all = {NAN, NAN, NAN}, own = all, widest = {0};
    if (model->history && !find_trend(ctx, model, NULL, &all))
        return false;
    if (!model->history || isnan(all.rate))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "a plan over a horizon needs to know how traffic grows; give a year's growth, "
                    "as in --growth 30%%, or at least %d days of --counters or --series to take "
                    "the trend from",
                    LEAST_GROWTH_DAYS);
    const struct load_series *last = NULL;
    for (int c = 0; c < model->class_count; c++) {
        const struct load_series *series = model->is_measured ? model->classes[c].series : NULL;
        if (!isnan(plan->class_growth[c]))
            continue;
        if (series && series != last && find_trend(ctx, model, series->rates, &own))
            last = series;
        struct growth trend = series && !isnan(own.rate) ? own : all;
        plan->class_growth[c] = fmin(fmax(trend.rate, 0), FASTEST_GROWTH);
        widest = trend.high - trend.low > widest.high - widest.low ? trend : widest;
    }
    plan->follows_trend = true;
    if (widest.high - widest.low > WIDE_TREND)
        warn_user(ctx,
                  "the readings leave the trend uncertain: one of %.0f%% a year may lie anywhere "
                  "from %.0f%% to %.0f%%. Give --growth if you know better",
                  100 * widest.rate, 100 * widest.low, 100 * widest.high);
    return keep_going(ctx);
}

/* "video=50%" sets those classes, and "20%" or "trend" the `rest`, which is NAN for the trend. */
static bool read_item(buftail_context *ctx, struct order_plan *plan, struct span item,
                      double *rest) {
    size_t start = item.length;
    while (start > 0 && item.text[start - 1] != '=')
        start--;
    struct span value = span_trim((struct span){item.text + start, item.length - start});
    double growth = NAN;
    if (!(start == 0 && span_is(value, "trend")) &&
        !parse_growth(ctx, &plan->arena, value, &growth))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--growth '%.*s': give a year's growth from 0%% to 1000%%, as in 30%%, or by "
                    "class, as in 20%%,video=50%%, or the word trend",
                    (int)item.length, item.text);
    if (start == 0) {
        *rest = growth;
        return true;
    }
    struct span name = span_trim((struct span){item.text, start - 1});
    const char *subject = arena_text(ctx, &plan->arena, name.text, name.length);
    struct class_choice choice = {0};
    bool chosen =
        subject && choose_classes(ctx, plan->network->model, subject, (struct origin){0}, &choice);
    for (int i = 0; chosen && i < choice.count; i++)
        plan->class_growth[choice.classes[i]] = growth;
    free(choice.classes);
    return chosen;
}

static bool fill_in_rest(buftail_context *ctx, struct order_plan *plan, double rest) {
    const buftail_model *model = plan->network->model;
    for (int c = 0; c < model->class_count; c++) {
        if (!isnan(plan->class_growth[c]))
            continue;
        if (isnan(rest))
            return follow_trend(ctx, plan);
        if (isinf(rest))
            return fail(ctx, BUFTAIL_BAD_USAGE,
                        "--growth leaves out class '%s'; add the growth of all other classes, as "
                        "in --growth '20%%,%s'",
                        model->classes[c].name, plan->request.growth);
        plan->class_growth[c] = rest;
    }
    return true;
}

bool find_class_growth(buftail_context *ctx, struct order_plan *plan) {
    int count = plan->network->model->class_count;
    double rest = INFINITY;
    if (!ARENA_ARRAY(ctx, &plan->arena, plan->class_growth, count))
        return false;
    for (int c = 0; c < count; c++)
        plan->class_growth[c] = NAN;
    for (const char *next = plan->request.growth; next;) {
        size_t length = strcspn(next, ",");
        if (!read_item(ctx, plan, (struct span){next, length}, &rest))
            return false;
        next = next[length] ? next + length + 1 : NULL;
    }
    if (!fill_in_rest(ctx, plan, rest))
        return false;
    plan->least_growth = FASTEST_GROWTH;
    for (int c = 0; c < count; c++) {
        plan->least_growth = fmin(plan->least_growth, plan->class_growth[c]);
        plan->most_growth = fmax(plan->most_growth, plan->class_growth[c]);
    }
    return true;
}
