#include "elastic/link_traffic.h"

#include "sources/slow_start.h"

#include <string.h>

static void merge_closest(struct link_traffic *traffic) {
    struct rate_band *bands = traffic->bands, *low = bands;
    for (struct rate_band *band = bands + 1; band + 1 < bands + traffic->count; band++)
        if (band[1].rate / band->rate < low[1].rate / low->rate)
            low = band;
    double load = low->load + low[1].load;
    *low = (struct rate_band){low->rate + low[1].load / load * (low[1].rate - low->rate), load,
                              low->fixed_load + low[1].fixed_load};
    memmove(low + 1, low + 2, (size_t)(bands + traffic->count - (low + 2)) * sizeof *bands);
    traffic->count--;
}

void add_band(struct link_traffic *traffic, struct rate_band band) {
    if (!(band.load > 0))
        return;
    traffic->load += band.load;
    struct rate_band *place = traffic->bands, *end = place + traffic->count;
    while (place < end && place->rate < band.rate)
        place++;
    if (place < end && place->rate == band.rate) {
        place->load += band.load;
        place->fixed_load += band.fixed_load;
        return;
    }
    memmove(place + 1, place, (size_t)(end - place) * sizeof *place);
    *place = band;
    if (++traffic->count > MOST_BANDS)
        merge_closest(traffic);
}

void add_class_load(struct link_traffic *traffic, const struct traffic_class *sender, double rate,
                    double load) {
    bool is_steady = sender->model == TRAFFIC_BURSTS || !class_varies(sender);
    double constant = is_steady ? load : load * class_activity(sender), random = load - constant;
    traffic->constant += constant;
    traffic->load += constant;
    add_band(traffic, (struct rate_band){rate, random, sender->service.is_elastic ? 0 : random});
}

struct link_traffic traffic_of_multiplexer(const struct multiplexer *mux) {
    struct link_traffic traffic = {.capacity = mux->capacity};
    for (const struct traffic_class *sender = mux->classes;
         sender < mux->classes + mux->class_count; sender++)
        if (sender->load > 0)
            add_class_load(&traffic, sender, sending_rate(sender), sender->load);
    return traffic;
}

int nearest_band(const struct link_traffic *traffic, double rate) {
    int band = 0;
    while (band + 1 < traffic->count &&
           traffic->bands[band + 1].rate / rate < rate / traffic->bands[band].rate)
        band++;
    return traffic->count > 0 ? band : NONE;
}

double fixed_variance_share(const struct link_traffic *traffic) {
    double fixed = 0, all = 0;
    for (int b = 0; b < traffic->count; b++) {
        fixed += traffic->bands[b].fixed_load * traffic->bands[b].rate;
        all += traffic->bands[b].load * traffic->bands[b].rate;
    }
    return all > 0 ? fixed / all : 0;
}
