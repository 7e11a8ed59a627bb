/* A tilt's density is the product of the boosts of a sample's sessions, over its normaliser. The
 * exponents of all sessions add up to theta times the work, so only those that reach a cap or count
 * as added need a look. A unit of an On-Off or regulated class has one boost for all its periods.
 */
#include "formulas/logs.h"
#include "risk/paths/sampler.h"

static double log_added(const struct tilted_law *law, const struct period *period, int group) {
    double sum = -INFINITY;
    for (int k = 0; k < law->tilt.added_count; k++) {
        const struct added_sessions *added = &law->tilt.added[k];
        if (added->group == group && period->recent >= added->ended_by &&
            period_overlap(period, added->recent, added->old) >= added->least_overlap * (1 - 1e-12))
            sum = isinf(sum) ? law->log_added_boosts[k] : log_add(sum, law->log_added_boosts[k]);
    }
    return sum;
}

static double log_period_factors(const struct sampler *sampler, const struct tilted_law *law,
                                 const struct sample_path *path) {
    double sum = 0, odds = 0;
    for (const struct period *period = path->periods, *end = period + path->period_count;
         period < end; period++) {
        const struct source *source = &sampler->subnetwork->sources[period->source];
        const struct boost *boost = law->boosts ? law->boosts[period->source] : NULL;
        double overlap = boost ? period_overlap(period, boost->recent, boost->old) : 0;
        double exponent = boost ? log_boost(boost, overlap * (1 + 1e-12)) : 0,
               added = log_added(law, period, source->group);
        if (source->count == 0) {
            sum += period->copies * ((isinf(added) ? exponent : log_add(exponent, added)) -
                                     (boost ? boost->exponent * overlap : 0));
            continue;
        }
        odds += (boost && overlap >= boost->least_drawn ? expm1(exponent) : 0) +
                (isinf(added) ? 0 : exp(added));
        if (odds > 0 && (period + 1 == end || period[1].source != period->source ||
                         period[1].unit != period->unit)) {
            sum += log1p(odds);
            odds = 0;
        }
    }
    return sum;
}

void log_densities(const struct sampler *sampler, struct sample_path *path, double *logs) {
    int streams = sampler->subnetwork->stream_count;
    if (!path->work_is_noted)
        note_tilted_work(path);
    for (int j = 0; j < sampler->law_count; j++) {
        const struct tilted_law *law = &sampler->laws[j];
        logs[j] = log_period_factors(sampler, law, path) - law->log_normaliser;
        if (!law->thetas)
            continue;
        const double *old = path->tilted_work + (law->tilt.end - 1) * streams;
        const double *recent =
            law->tilt.first > 0 ? path->tilted_work + (law->tilt.first - 1) * streams : NULL;
        for (int s = 0; s < streams; s++)
            logs[j] += law->thetas[s] * (old[s] - (recent ? recent[s] : 0));
    }
    path->work_done += sampler->law_count * (4 + (double)path->period_count + streams / 8.0) / 16;
}
