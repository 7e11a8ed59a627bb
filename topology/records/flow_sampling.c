#include "topology/records/flow_sampling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_SAMPLING 1e9
#define LARGEST_PACKET 65535.0

enum { FEWEST_FOR_SCALED = 20 };

struct exporter_sampling {
    double rate;     /* the first that it stated, or 0 */
    size_t unstated; /* records */
    size_t spells;   /* unbroken runs of those */
    bool was_unstated;
};

void flow_sampling_free(struct flow_sampling *sampling) {
    child_index_free(&sampling->index);
    free(sampling->exporters);
}

/* "1000", "1:1000", "1/1000" and "0.001" are all one packet in a thousand. 0 states no rate. */
static bool read_rate(const struct flow_sampling *sampling, double *rate) {
    struct flow_rows *rows = sampling->rows;
    const char *text = flow_text(rows, FLOW_SAMPLING);
    const char *ratio = *text == '1' ? strpbrk(text, ":/") : NULL;
    const char *problem = ratio
                              ? parse_quantity(ratio + 1, QUANTITY_NUMBER, rate)
                              : table_try_number(rows->table, &rows->columns[FLOW_SAMPLING], rate);
    *rate = isnan(*rate) ? 0 : *rate;
    *rate = *rate > 0 && *rate < 1 ? 1 / *rate : *rate;
    return (!problem && *rate >= 0 && *rate <= MOST_SAMPLING) ||
           skip_flow_cell(rows, sampling->skips, SKIP_UNREADABLE, FLOW_SAMPLING,
                          "expected 1000 for one packet in a thousand; or give --sampling");
}

static bool note_rate(struct flow_sampling *sampling, const struct flow_detail *detail) {
    buftail_context *ctx = sampling->rows->table->ctx;
    int place = child_index_add(ctx, &sampling->index, 0, (int)(detail->exporter >> 1));
    if (place == NONE || !RESERVE(ctx, sampling->exporters, sampling->exporter_room, place + 1))
        return false;
    if ((size_t)place == sampling->exporter_count)
        sampling->exporters[sampling->exporter_count++] = (struct exporter_sampling){0};
    struct exporter_sampling *exporter = &sampling->exporters[place];
    bool is_unstated = detail->sampling == 0;
    exporter->rate = exporter->rate > 0 ? exporter->rate : detail->sampling;
    exporter->unstated += is_unstated;
    exporter->spells += is_unstated && !exporter->was_unstated;
    exporter->was_unstated = is_unstated;
    return true;
}

bool read_sampling(struct flow_sampling *sampling, double bits, double packets,
                   struct flow_detail *detail, double *factor) {
    *factor = isnan(sampling->given) ? 1 : sampling->given;
    if (isnan(sampling->given) &&
        !(read_rate(sampling, &detail->sampling) && note_rate(sampling, detail)))
        return false;
    double rate = detail->sampling;
    *factor = fmax(*factor, rate);
    sampling->largest = fmax(sampling->largest, *factor);
    sampling->sampled += rate > 1;
    sampling->scaled += rate > 1 && fmod(bits / 8, rate) == 0 &&
                        (fmod(packets, rate) == 0 || bits / 8 / packets > LARGEST_PACKET);
    return true;
}

static bool is_scaled_already(const struct flow_sampling *sampling) {
    return sampling->sampled >= FEWEST_FOR_SCALED && sampling->scaled == sampling->sampled;
}

/* A collector writes no rate from its start until the exporter sends one. Records that lack it all
 * along, among others that have it, are rather of an interface that is not sampled. */
static bool learnt_late(const struct exporter_sampling *exporter) {
    return exporter->rate > 1 && exporter->spells <= 2 + exporter->unstated / 20;
}

double settle_sampling(const struct flow_sampling *sampling) {
    const struct table *table = sampling->rows->table;
    if (is_scaled_already(sampling)) {
        warn_at(
            table->ctx, table->header.where,
            "every record's counts are multiples of its sampling rate, so the collector has "
            "scaled them already and they are used as they are; --sampling N scales them again");
        return 1;
    }
    size_t unstated[2] = {0, 0};
    for (size_t e = 0; e < sampling->exporter_count; e++)
        unstated[learnt_late(&sampling->exporters[e])] += sampling->exporters[e].unstated;
    if (unstated[true])
        warn_at(table->ctx, table->header.where,
                "the sampling rate is missing or 0 in %zu of the records, which take the rate that "
                "their exporter states in others; --sampling N sets one for all",
                unstated[true]);
    if (unstated[false] && sampling->sampled)
        warn_at(table->ctx, table->header.where,
                "the sampling rate is missing or 0 in %zu of the records, which count as not "
                "sampled; if they were, the load is too low, and --sampling N sets a rate for all",
                unstated[false]);
    return fmax(1, sampling->largest);
}

double sampling_correction(const struct flow_sampling *sampling, const struct flow_detail *detail) {
    if (is_scaled_already(sampling))
        return 1 / fmax(1, detail->sampling);
    int place = sampling->sampled && detail->sampling == 0
                    ? child_index_find(&sampling->index, 0, (int)(detail->exporter >> 1))
                    : NONE;
    return place != NONE && learnt_late(&sampling->exporters[place])
               ? sampling->exporters[place].rate
               : 1;
}
