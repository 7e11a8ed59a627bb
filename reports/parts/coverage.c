#include "reports/parts/coverage.h"

#include "reports/write/text.h"
#include "topology/time/history.h"

#include <math.h>

enum { NAME_ROWS = 10 };

static int count_gaps(const struct traffic_history *history, const float *rates) {
    int gaps = 0;
    for (int s = 0; s < history->period.slot_count; s++)
        gaps += history->is_chosen[s] && isnan(rates[s]);
    return gaps;
}

static void write_names(struct report *out, const char *title, const char *heading,
                        const char *const *names, int count) {
    const struct column columns[] = {{heading, COLUMN_NAME}, {0}};
    struct listing listing = listing_begin(out, title, columns);
    for (int i = 0; i < listing_rows(&listing, count, NAME_ROWS); i++)
        cell(&listing, names[i]);
    listing_end(&listing);
}

void write_coverage(struct report *out, const buftail_model *model) {
    const struct traffic_history *history = model->history;
    if (!history)
        return;
    int64_t gaps = 0;
    for (int c = 0; c < history->counter_count; c++)
        gaps += count_gaps(history, history->counters[c].rates);
    for (int p = 0; p < history->pair_count; p++)
        gaps += count_gaps(history, history->pairs[p].rates);
    bullet(out, "The readings cover %s and %s, with %s. Time zone: %s.",
           counted(out, history->counter_count, "link direction"),
           counted(out, history->pair_count, "pair"), counted(out, gaps, "gap"),
           history->period.zone ? history->period.zone : "not given");
    write_names(out, "Readings that match no link:", "Interface", history->unmatched,
                history->unmatched_count);
    write_names(out, "Links without readings:", "Link", history->unmeasured,
                history->unmeasured_count);
}

static void put_names(struct json list, const char *const *names, int count) {
    for (int i = 0; i < count; i++)
        put_text(list, NULL, names[i]);
}

void put_coverage(struct json root, const buftail_model *model) {
    const struct traffic_history *history = model->history;
    if (!history)
        return;
    put_names(put_list(root, "unmatched_interfaces"), history->unmatched, history->unmatched_count);
    put_names(put_list(root, "links_without_readings"), history->unmeasured,
              history->unmeasured_count);
}
