#include "studies/fit/cautions.h"

#include "studies/fit/bands.h"
#include "support/containers/name_list.h"
#include "support/units/units.h"
#include "topology/size_limits.h"

#include <math.h>

enum {
    BORROWED = TAIL_VERDICT_COUNT,
    NEAR_INFINITE_MEAN,
    NO_BETA,
    NO_RATE,
    NO_DURATION,
    CAUSE_COUNT
};

static const char *const cautions[CAUSE_COUNT] = {
    [TAIL_TOO_FEW] = "too few records to estimate beta, which takes more than 50 with a duration",
    [BORROWED] = "too few records for a beta of their own, which takes more than 50 with a "
                 "duration; that of their whole class, or of all records, stands in",
    [TAIL_COARSE] = "the durations take fewer than 6 values, which is too few for a beta of their "
                    "own; export finer times",
    [TAIL_LIGHT] = "the durations show no power law; their tail is light, so beta is inf",
    [TAIL_CURVED] = "the durations show no clear power law, nor a light tail; beta is only "
                    "the slope among the longer flows",
    [TAIL_INFINITE_MEAN] =
        "beta is not above 0, which implies an infinite mean duration; some flows may be permanent",
    [NEAR_INFINITE_MEAN] = "the interval of beta reaches 0, so an infinite mean duration is not "
                           "ruled out; collect more records",
    [TAIL_TIMEOUT] =
        "durations are cut off, as by an exporter's active timeout; any beta "
        "comes from the shorter flows alone, and the mean duration may be too low. Export "
        "addresses and ports, so that the pieces can be joined, or raise the timeout",
    [TAIL_SHORT_CAPTURE] = "the records cover too little time for the longest flows; any beta "
                           "comes from the shorter ones, "
                           "and the mean duration may be too low. Capture for longer",
    [NO_BETA] = "the CSV leaves beta blank, so give the analysis --beta; 0.2 is a cautious choice",
    [NO_RATE] = "no record has both a duration and a size, so the CSV leaves the rate blank; give "
                "the analysis --rate",
    [NO_DURATION] =
        "no record has a duration above 0; give --duration to the commands that need one",
};

static bool has_cause(const struct fitted_class *fitted, int cause) {
    const struct tail_fit *tail = &fitted->tail;
    switch (cause) {
    case NEAR_INFINITE_MEAN:
        return tail->beta > 0 && tail->beta_low <= 0;
    case TAIL_INFINITE_MEAN:
        return tail->beta <= 0;
    case NO_BETA:
        return !(tail->beta > 0);
    case NO_RATE:
        return isnan(fitted->rate);
    case NO_DURATION:
        return isnan(fitted->duration);
    default:
        return cause == (tail->verdict == TAIL_TOO_FEW && !isnan(tail->beta) ? BORROWED
                                                                             : (int)tail->verdict);
    }
}

static void warn_of_cause(buftail_context *ctx, const struct traffic_fit *fit, int cause) {
    struct name_list names = {.count = 0};
    for (size_t c = 0; c < fit->class_count; c++) {
        const struct fitted_class *fitted = &fit->classes[c];
        if (!has_cause(fitted, cause))
            continue;
        if (cause == TAIL_TIMEOUT)
            name_list_add(&names, "'%s' at %s", fitted->name,
                          format_quantity(fitted->tail.cut.typical, QUANTITY_TIME).text);
        else
            name_list_add(&names, "'%s'", fitted->name);
    }
    if (names.count)
        warn_user(ctx, "%s: %s", name_list_text(&names, "and"), cautions[cause]);
}

void warn_of_doubtful_fits(buftail_context *ctx, const struct traffic_fit *fit) {
    struct origin file = {.file = fit->path};
    for (int cause = 0; cause < CAUSE_COUNT; cause++)
        if (cautions[cause])
            warn_of_cause(ctx, fit, cause);
    if (fit->sampling > 1)
        warn_at(ctx, file,
                "sizes are scaled up for sampling of 1 packet in %s. "
                "Sampling hides most short flows, "
                "shortens the others, and blurs the rate of those under %s; --sampling 1 turns the "
                "scaling off",
                format_exact(fit->sampling).text,
                format_buffer((struct buffer_size){fit->sampling * TEN_PACKETS, false}).text);
    if (isnan(fit->window))
        warn_at(ctx, file,
                "the records do not show how long a time they cover, so there are shares but no "
                "loads; add a column 'start', or give --window TIME");
    if (fit->classes[0].source && is_address(fit->classes[0].source))
        warn_at(ctx, file,
                "the classes are pairs of addresses, which serve as --traffic only where nodes are "
                "named so; for a mix, give --group-by none");
    else if (!fit->classes[0].source && fit->class_count > MOST_PROFILES)
        warn_at(ctx, file,
                "a mix has at most %d profiles; give --group-by none, or another --class-column",
                MOST_PROFILES);
}
