/* A queue's regime in words. */
#include "reports/commands/mux/mux.h"

static const char *heavy_input_text(struct report *out, const struct mux_solution *solution) {
    if (isinf(solution->heavy_input))
        return "Heavy-tailed sessions or bursts have no peak, so they can overload the queue while "
               "all other traffic sends at its mean.";
    return phrase(out,
                  "With the heavy-tailed sources at their peak and all other traffic at its mean, "
                  "the input is %s, which %s the capacity.",
                  rate_text(out, solution->heavy_input),
                  solution->regime == REGIME_REDUCED_LOAD ? "exceeds" : "is below");
}

static const char *critical_text(struct report *out, const struct reduced_load *solved) {
    return phrase(out,
                  "A cheapest set of long periods fills the capacity exactly (zero drift), and no "
                  "formula covers that. The tail exponent is at least %s%s. A slightly different "
                  "capacity has a formula.",
                  number_text(out, solved->exponent_lower),
                  isinf(solved->exponent)
                      ? ""
                      : phrase(out, " and at most %s", number_text(out, solved->exponent)));
}

const char *regime_reason(struct report *out, const struct mux_solution *solution) {
    switch (solution->regime) {
    case REGIME_UNSTABLE:
        if (!overloads(solution->load, solution->capacity))
            return "The mean load equals the capacity, so varying traffic takes the backlog past "
                   "every level.";
        return phrase(out,
                      "The mean load exceeds the capacity, so the backlog passes every "
                      "level, and any finite buffer loses at least %s of the traffic.",
                      percent_text(out, 1 - solution->capacity / solution->load));
    case REGIME_NO_QUEUE:
        return phrase(out, "All peaks together, %s, fit in the capacity, so nothing ever waits.",
                      rate_text(out, solution->peak));
    case REGIME_REGULATED:
        return "Every class passes a leaky bucket, so the backlog is bounded.";
    case REGIME_REDUCED_LOAD:
        return heavy_input_text(out, solution);
    case REGIME_CRITICAL:
        return critical_text(out, &solution->reduced_load);
    case REGIME_UNCOVERED:
        return "Regulated classes share the queue with others, and heavy-tailed traffic cannot "
               "overload it alone. No formula covers that mix.";
    case REGIME_REDUCED_PEAK:
        return phrase(out, "%s An overflow also needs a surge of the light-tailed traffic.",
                      heavy_input_text(out, solution));
    default:
        return "Every class is light-tailed, so the tail falls exponentially.";
    }
}

static bool has_heavy_sessions(const struct mux_solution *solution) {
    for (int i = 0; i < solution->heavy.class_count; i++)
        if (solution->heavy.classes[i].model == TRAFFIC_SESSIONS)
            return true;
    return false;
}

const char *regime_method(struct report *out, const struct mux_solution *solution) {
    switch (solution->regime) {
    case REGIME_REDUCED_LOAD:
        return phrase(out,
                      "The values are limits for large buffers: the tails by Zwart, Borst and "
                      "Mandjes, overflow and loss by Jelenkovic and Momcilovic.%s",
                      has_heavy_sessions(solution)
                          ? " Sessions are taken as the limit of many On-Off sources, which is "
                            "checked by simulation and not proved."
                          : "");
    case REGIME_REDUCED_PEAK:
        return phrase(out,
                      "The tail is Borst and Zwart's limit for large buffers. It rests on the "
                      "light tail, with every heavy-tailed source on, which is %s.",
                      solution->light.exact ? "exact" : "only bounded from above");
    case REGIME_LIGHT:
        return solution->light.exact
                   ? "The tail is exact for exponential periods and bursts (Anick, Mitra and "
                     "Sondhi)."
                   : phrase(out,
                            "The tail is an upper bound. The exact one needs one class with room "
                            "for at most %d sources, or a mix of at most %d states whose overload "
                            "is not lost in rounding.",
                            MOST_LIGHT_SOURCES, MOST_LIGHT_STATES);
    case REGIME_REGULATED:
        return "The values are those of Ying, Guillemin, Mazumdar and Rosenberg. The worst case "
               "and the single-source bound always hold. The M/G/1 bound is proved for one source "
               "and for very many. The two estimates assume one sending pattern, and others can "
               "exceed them.";
    default:
        return NULL;
    }
}
