#include "reports/parts/service.h"

#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "topology/service.h"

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

const char *throughput_range_text(struct report *out, const struct throughput *throughput) {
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
