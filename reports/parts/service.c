#include "reports/parts/service.h"

#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/write/text.h"
#include "topology/service.h"

enum { USUAL_CLASSES = 8 };

void put_level(struct json object, int level) {
    if (level == LAST_LEVEL)
        put_null(object, "priority");
    else
        put_count(object, "priority", level);
}

const char *level_cell(struct report *out, int level) {
    return level == LAST_LEVEL ? "last" : phrase(out, "%d", level);
}

void put_throughput(struct json object, const struct traffic_class *traffic,
                    const struct throughput *throughput) {
    put_flag(object, "unstable", throughput->is_unstable);
    if (!(throughput->rate > 0)) {
        put_null(object, "throughput");
        put_null(object, "transfer_time");
        return;
    }
    double size = traffic->rate * traffic->duration;
    struct json rate = put_object(object, "throughput"), time = put_object(object, "transfer_time");
    put_number(rate, "rate", throughput->rate);
    put_number(rate, "low", throughput->low);
    put_number(rate, "high", throughput->high);
    put_number(rate, "share", throughput->rate / traffic->rate);
    put_doubts(rate, throughput->doubts);
    put_number(time, "mean", size / throughput->rate);
    put_number(time, "low", size / throughput->high);
    put_number(time, "high", size / throughput->low);
}

const char *throughput_text(struct report *out, const struct throughput *throughput) {
    if (throughput->is_unstable)
        return "unstable";
    return phrase(out, "%s%s", rate_text(out, throughput->rate), throughput->doubts ? "*" : "");
}

static const char *throughput_range_text(struct report *out, const struct throughput *throughput) {
    if (!(throughput->rate > 0))
        return "";
    return phrase(out, "%s..%s", rate_text(out, throughput->low), rate_text(out, throughput->high));
}

const char *transfer_time_text(struct report *out, const struct traffic_class *traffic,
                               const struct throughput *throughput) {
    if (!(throughput->rate > 0))
        return "";
    double time = traffic->rate * traffic->duration / throughput->rate;
    return phrase(out, "%s", format_quantity(time, QUANTITY_TIME).text);
}

unsigned write_throughput_listing(struct report *out, const buftail_model *model,
                                  const struct throughput *throughputs, const int *ranking,
                                  int count) {
    static const struct column columns[] = {
        {"Class", COLUMN_NAME},   {"Rate", COLUMN_NUMBER},          {"Throughput", COLUMN_NUMBER},
        {"Range", COLUMN_NUMBER}, {"Mean transfer", COLUMN_NUMBER}, {0}};
    struct listing listing = listing_begin(out, "Classes that are slowed most:", columns);
    unsigned doubts = 0;
    for (int i = 0; i < listing_rows(&listing, count, USUAL_CLASSES); i++) {
        const struct traffic_class *traffic = &model->classes[ranking[i]];
        const struct throughput *throughput = &throughputs[ranking[i]];
        cell(&listing, traffic->name);
        cell(&listing, rate_text(out, traffic->rate));
        cell(&listing, throughput_text(out, throughput));
        cell(&listing, throughput_range_text(out, throughput));
        cell(&listing, transfer_time_text(out, traffic, throughput));
        doubts |= throughput->doubts;
    }
    listing_end(&listing);
    return doubts;
}
