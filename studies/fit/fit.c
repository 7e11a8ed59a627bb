#include "studies/fit/fit.h"

#include "studies/fit/groups.h"
#include "support/input.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Records are chosen by their start or by their end, and the longest flows reach far outside on
 * the other side. So the shorter of the two ranges is the window. */
static double observed_window(const struct record_groups *groups) {
    double window =
        fmin(groups->starts.last - groups->starts.first, groups->ends.last - groups->ends.first);
    if (window == 0)
        window = groups->ends.last - groups->starts.first;
    return window > 0 ? window : NAN;
}

/* Spreadsheets store a date as days since 1900, which puts this century in this range. */
static bool could_be_days(struct time_range starts) {
    return starts.first > 36500 && starts.last < 73000 && starts.last - starts.first < 32;
}

static bool fit_group(buftail_context *ctx, struct record_group *group, double all_bits,
                      double window, struct fitted_class *fitted) {
    *fitted = (struct fitted_class){
        .name = group->name,
        .source = group->source,
        .target = group->target,
        .flows = group->records,
        .share = all_bits > 0 ? group->bits / all_bits : 0,
        .load = group->bits / window,
        .rate = group->timed_bits > 0 ? group->timed_bits / group->seconds : NAN,
        .duration = group->duration_count ? group->seconds / (double)group->duration_count : NAN,
    };
    return fit_tail(ctx, group->durations, group->duration_count, &fitted->tail);
}

/* What classes with too few records borrow. Nothing is estimated unless there is one. */
static bool fit_pooled(buftail_context *ctx, const struct record_groups *groups,
                       struct fitted_class *pooled) {
    struct record_group all = {.name = "all"};
    bool needed = false, done = true;
    for (size_t g = 0; g < groups->count; g++)
        needed = needed || groups->groups[g].duration_count <= FEWEST_TAIL_FLOWS;
    for (size_t g = 0; needed && done && g < groups->count; g++)
        done = merge_group(ctx, &groups->groups[g], &all);
    done = done && fit_group(ctx, &all, 0, NAN, pooled);
    free(all.durations);
    return done;
}

static int by_falling_share(const void *left, const void *right) {
    const struct fitted_class *a = left, *b = right;
    if (a->share != b->share)
        return a->share < b->share ? 1 : -1;
    return strcmp(a->name, b->name);
}

static bool fit_groups(buftail_context *ctx, const struct record_groups *groups,
                       struct traffic_fit *fit) {
    struct fitted_class pooled;
    double all_bits = 0;
    for (size_t g = 0; g < groups->count; g++) {
        all_bits += groups->groups[g].bits;
        fit->flows += groups->groups[g].records;
    }
    if (isnan(fit->window))
        fit->window = observed_window(groups);
    if (could_be_days(groups->starts))
        warn_user(ctx, "the times are read as seconds but look like a spreadsheet's dates; if they "
                       "are, head their columns 'start (days)' and 'end (days)'");
    fit->class_count = groups->count;
    if (!ARENA_ARRAY(ctx, &fit->arena, fit->classes, groups->count) ||
        !fit_pooled(ctx, groups, &pooled))
        return false;
    for (size_t g = 0; g < groups->count; g++) {
        struct fitted_class *fitted = &fit->classes[g];
        if (!keep_going(ctx) || !fit_group(ctx, &groups->groups[g], all_bits, fit->window, fitted))
            return false;
        if (fitted->tail.verdict == TAIL_TOO_FEW && pooled.tail.beta > 0)
            fitted->tail.beta = pooled.tail.beta;
        if (isnan(fitted->rate))
            fitted->rate = pooled.rate;
        report_progress(ctx, "fitting classes", g + 1, groups->count);
    }
    qsort(fit->classes, fit->class_count, sizeof *fit->classes, by_falling_share);
    return true;
}

struct traffic_fit *fit_traffic(buftail_context *ctx, const char *path,
                                const struct fit_request *request) {
    struct traffic_fit *fit = allocate(ctx, 1, sizeof *fit);
    if (!fit)
        return NULL;
    fit->window = request->window;
    struct record_groups groups;
    bool done = read_record_groups(ctx, path, request, &fit->arena, &groups) &&
                fit_groups(ctx, &groups, fit);
    record_groups_free(&groups);
    fit->path = arena_format(ctx, &fit->arena, "%s", input_name(path));
    if (!done || !fit->path) {
        traffic_fit_free(fit);
        return NULL;
    }
    warn_of_doubtful_fits(ctx, fit);
    return fit;
}

void traffic_fit_free(struct traffic_fit *fit) {
    if (!fit)
        return;
    arena_free(&fit->arena);
    free(fit);
}
