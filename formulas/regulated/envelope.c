/* What follows from the buckets alone, whatever the sources do within them. */
#include "formulas/regulated/regulated.h"

double regulated_envelope(const struct multiplexer *mux, double t) {
    double sum = 0;
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        sum += (double)traffic->sources *
               fmin(traffic->rate * t, traffic->burst + source_mean(traffic) * t);
    }
    return sum;
}

double total_bucket(const struct multiplexer *mux) {
    double sum = 0;
    for (int i = 0; i < mux->class_count; i++)
        sum += (double)mux->classes[i].sources * mux->classes[i].burst;
    return sum;
}

/* The envelope is concave, with a corner where each class's bucket runs dry. */
double worst_case_time(const struct multiplexer *mux) {
    double worst = -INFINITY, time = 0;
    for (int i = 0; i < mux->class_count; i++) {
        double t = peak_time(&mux->classes[i]);
        double backlog = regulated_envelope(mux, t) - mux->capacity * t;
        if (backlog > worst) {
            worst = backlog;
            time = t;
        }
    }
    return time;
}

double worst_case_backlog(const struct multiplexer *mux) {
    double t = worst_case_time(mux);
    return regulated_envelope(mux, t) - mux->capacity * t;
}

double single_source_bound(const struct multiplexer *mux, double buffer) {
    double load = multiplexer_load(mux), peak = multiplexer_peak(mux), bucket = total_bucket(mux);
    double utilisation = load / mux->capacity;
    return utilisation * fmax(0, bucket - buffer * (peak - load) / (peak - mux->capacity)) /
           (bucket - buffer * utilisation);
}
