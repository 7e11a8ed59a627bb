#include "sources/overlaps.h"

double longest_overlap(const struct overlaps *overlaps, double cap) {
    if (law_is_fixed(&overlaps->law))
        cap = fmin(cap, overlaps->law.mean);
    return overlaps->bursts ? cap : fmin(cap, overlaps->length);
}

double log_overlap_intensity(const struct overlaps *overlaps, double x) {
    double hazard = law_hazard(&overlaps->law, x), t = overlaps->length;
    return law_log_tail(&overlaps->law, x) +
           log(overlaps->bursts ? t * hazard : 2 + (t - x) * hazard);
}

double log_overlaps_reaching(const struct overlaps *overlaps, double x) {
    double t = overlaps->length;
    return law_log_tail(&overlaps->law, x) +
           log(overlaps->bursts ? t : law_mean_remainder(&overlaps->law, x) + fmax(0, t - x));
}

double capped_overlap_sum(const struct overlaps *overlaps, double cap) {
    const struct law *law = &overlaps->law;
    double t = overlaps->length, capped = overlaps->bursts ? t : fmax(0, t - cap);
    /* Where every length reaches the cap, mean - G(cap) is the cap, and would be lost in rounding.
     */
    if (cap < 1e-9 * law->mean && law_log_tail(law, cap) > -1e-9)
        return capped * cap + (overlaps->bursts ? 0 : fmin(t, cap) * law->mean);
    return law->mean * t - capped * law_tail_integral(law, cap);
}

double overlap_panel_end(const struct overlaps *overlaps, double from, double to, double ratio,
                         double widest) {
    const struct law *law = &overlaps->law;
    double flat_until = law_is_pareto(law) ? law->least : law->mean;
    double end = from < flat_until ? flat_until : from * ratio;
    if (isinf(law->beta))
        end = from + fmax(from, law->mean) * (ratio - 1);
    /* A steep power law needs narrow panels for as long as it has any mass. */
    if (law_is_pareto(law) && from >= flat_until && law_log_tail(law, from) > -20)
        end = fmin(end, from * pow(ratio, 4 / (2 + law->beta)));
    end = fmin(fmax(end, from * (1 + 1e-6)), from + widest);
    return end < to * (1 - 1e-9) ? end : to;
}

void overlap_nodes(const struct overlaps *overlaps, double from, double to,
                   struct overlap_node nodes[PANEL_NODES]) {
    static const double places[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5 / 18.0, 8 / 18.0, 5 / 18.0};
    bool in_logs = law_is_pareto(&overlaps->law) && from >= overlaps->law.least;
    double width = in_logs ? log(to / from) : to - from;
    for (int i = 0; i < PANEL_NODES; i++) {
        double x = in_logs ? from * exp(places[i] * width) : from + places[i] * width;
        double weight = weights[i] * width * (in_logs ? x : 1);
        nodes[i] = (struct overlap_node){x, log(weight) + log_overlap_intensity(overlaps, x)};
    }
}
