/* Warnings about estimates that need care, one for each cause. */
#include "studies/fit/fit.h"

#include "support/units.h"
#include "topology/name_list.h"

#include <math.h>

enum { BORROWED = TAIL_VERDICT_COUNT, NEAR_INFINITE_MEAN, CAUSE_COUNT };

static const char *const cautions[CAUSE_COUNT] = {
    [TAIL_TOO_FEW] = "too few records to estimate beta, which takes more than 50 with a duration; "
                     "collect more, or give --beta to the analysis",
    [BORROWED] = "too few records for a beta of their own, which takes more than 50 with a "
                 "duration; the beta of all records together stands in",
    [TAIL_LIGHT] = "the durations show no power law; their tail is light, so beta is inf",
    [TAIL_CURVED] = "the durations show no clear power law, nor a light tail; beta is only "
                    "the slope among the longest flows",
    [TAIL_INFINITE_MEAN] = "beta is not above 0, which implies an infinite mean duration; the "
                           "analysis refuses that, so model permanent flows as steady load",
    [NEAR_INFINITE_MEAN] = "the interval of beta reaches 0, so an infinite mean duration is not "
                           "ruled out; collect more records",
    [TAIL_TIMEOUT] = "durations pile up, as they do at an exporter's active timeout; any beta "
                     "comes from the shorter flows alone, and the mean duration is too low. Join "
                     "the records of each flow, or raise the timeout",
};

static bool has_cause(const struct tail_fit *tail, int cause) {
    bool borrowed = tail->verdict == TAIL_TOO_FEW && !isnan(tail->beta);
    if (cause == NEAR_INFINITE_MEAN)
        return tail->beta > 0 && tail->beta_low <= 0;
    if (cause == TAIL_INFINITE_MEAN)
        return tail->beta <= 0;
    return cause == (borrowed ? BORROWED : (int)tail->verdict);
}

static void warn_of_cause(buftail_context *ctx, const struct traffic_fit *fit, int cause) {
    struct name_list names = {.count = 0};
    for (size_t c = 0; c < fit->class_count; c++) {
        const struct fitted_class *fitted = &fit->classes[c];
        if (!has_cause(&fitted->tail, cause))
            continue;
        if (cause == TAIL_TIMEOUT)
            name_list_add(&names, "'%s' at %s", fitted->name,
                          format_quantity(fitted->tail.timeout, QUANTITY_TIME).text);
        else
            name_list_add(&names, "'%s'", fitted->name);
    }
    if (names.count)
        warn_user(ctx, "%s: %s", name_list_text(&names, "and"), cautions[cause]);
}

void warn_of_doubtful_fits(buftail_context *ctx, const struct traffic_fit *fit) {
    for (int cause = 0; cause < CAUSE_COUNT; cause++)
        if (cautions[cause])
            warn_of_cause(ctx, fit, cause);
    if (isnan(fit->window))
        warn_at(ctx, (struct origin){.file = fit->path},
                "the records do not show how long a time they cover, so there are shares but no "
                "loads; add a column 'start', or give --window TIME");
}
