#include "risk/figure.h"

#include <math.h>

const char *method_name(enum figure_method method) {
    static const char *const names[] = {
        [METHOD_EXACT] = "exact",     [METHOD_NEGLIGIBLE] = "negligible",
        [METHOD_SAMPLED] = "sampled", [METHOD_FORMULA] = "formula",
        [METHOD_CERTAIN] = "exact",   [METHOD_ENUMERATED] = "enumerated",
        [METHOD_QUICK] = "quick"};
    return names[method];
}

static const struct {
    const char *name, *text;
} doubts[] = {
    {"imprecise", "the work limit came before the precision; a larger --effort samples for longer"},
    {"few-weights", "a few samples give most of it, so its interval is only a guide; try a larger "
                    "--effort or another --seed"},
    {"unreached", "no sample reached it, or a sample would be too large, so it is the quick "
                  "estimate, and its upper end is a bound "
                  "that ignores throttling"},
    {"low", "it is far below the quick estimate, and no feeder explains that, so a way to overflow "
            "may have been missed"},
    {"feeders-left-out", "more queues upstream bear on it than could be replayed, and its interval "
                         "is widened for them"},
    {"no-buffer", "the queue has no buffer size, so this is its figure with no buffer at all, "
                  "which a buffer can only lower; --buffer gives it one"},
    {"beside-tcp",
     "sessions that slow down keep the same queue full at times, and what that costs those that "
     "keep their rate is allowed for only roughly; an earlier priority protects them"},
    {"starved",
     "long sessions that go first at times leave less than the mean load of these transfers, which "
     "then pile up, so they may be far slower; 'simulate' measures them"},
    {"from-readings", "nothing is known of the sessions, so it is estimated from how the readings "
                      "vary, and is rough; --mix, such as one from 'fit', gives a closer figure"},
    {"saturated", "the link was full for whole readings, and a counter cannot show how much more "
                  "was offered, so the truth may lie near the upper end"},
};

static int place_of(enum doubt doubt) {
    int place = 0;
    while ((unsigned)doubt >> place > 1)
        place++;
    return place;
}

const char *doubt_name(enum doubt doubt) { return doubts[place_of(doubt)].name; }
const char *doubt_text(enum doubt doubt) { return doubts[place_of(doubt)].text; }

struct figure figure_over(struct figure rate, double load) {
    double factor = load > 0 ? 1 / load : 0;
    rate.value *= factor;
    rate.low *= factor;
    rate.high = fmin(1, rate.high * factor);
    return rate;
}
