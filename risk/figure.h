/* A probability or a rate, with its 95 % interval and what it rests on. */
#ifndef RISK_FIGURE_H
#define RISK_FIGURE_H

#include <stdbool.h>
#include <stdint.h>

struct sampling_request {
    double precision;       /* the half-width of the interval over the estimate */
    double min_probability; /* anything below is negligible */
    double effort;          /* multiplies the work limit of each figure */
    uint64_t seed;
    int threads; /* never changes the result */
};
#define USUAL_SAMPLING ((struct sampling_request){0.2, 1e-12, 1, 1, 1})

enum figure_method {
    METHOD_EXACT,      /* 0 or 1, by proof */
    METHOD_NEGLIGIBLE, /* below the least probability of interest, which is then its upper end */
    METHOD_SAMPLED,
    METHOD_FORMULA,    /* of elastic sessions; the interval is the margin of the formula */
    METHOD_CERTAIN,    /* of a queue that is proved to overflow all the time; users read "exact" */
    METHOD_ENUMERATED, /* exact over the states that were looked at; the upper end has the rest */
    METHOD_QUICK       /* no sample reached it: the quick estimate, between 0 and a bound */
};

/* Reasons to distrust a figure, as bits. */
enum doubt {
    DOUBT_IMPRECISE = 1,   /* the work limit came before the precision */
    DOUBT_FEW_WEIGHTS = 2, /* a few samples give most of it, so its interval is only a guide */
    DOUBT_UNREACHED = 4,   /* no sample reached it */
    DOUBT_LOW = 8,         /* far below the quick estimate, with no feeder to explain that */
    DOUBT_FEEDERS_LEFT_OUT = 16, /* more queues upstream bear on it than were replayed */
    DOUBT_NO_BUFFER = 32,        /* the buffer is missing, so this is the figure without any */
    DOUBT_BESIDE_TCP = 64,       /* fixed rates that share a queue with elastic sessions */
    DOUBT_STARVED = 128,         /* a throughput behind long sessions that go first */
    DOUBT_FROM_READINGS =
        256,               /* the sessions are unknown, so it rests on how the readings wobble */
    DOUBT_SATURATED = 512, /* a full link's counter hides what more was offered */
    DOUBT_END = 1024
};

struct figure {
    double value, low, high;
    enum figure_method method;
    unsigned doubts;
    int64_t samples;
};

#define CERTAIN ((struct figure){1, 1, 1, METHOD_CERTAIN, 0, 0})

/* Whether the interval is more than a guide. The upper end of an unreached figure is a bound. */
static inline bool upper_end_holds(const struct figure *figure) {
    return !(figure->doubts & (DOUBT_FEW_WEIGHTS | DOUBT_LOW));
}

/* A rate over a load, with its interval. */
struct figure figure_over(struct figure rate, double load);

/* What must keep within a limit, for gates and for sizing alike. */
enum { DOUBT_FACTOR = 10 };
static inline double cautious_upper_end(const struct figure *figure) {
    return upper_end_holds(figure) ? figure->high : DOUBT_FACTOR * figure->high;
}

/* As in JSON: "sampled", "few-weights". The text is a clause. */
const char *method_name(enum figure_method method);
const char *doubt_name(enum doubt doubt);
const char *doubt_text(enum doubt doubt);

#endif
