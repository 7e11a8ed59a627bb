#include "topology/records/skips.h"

#include <stdarg.h>

bool skip_record(struct skip_tally *tally, enum skip_cause cause, struct origin where,
                 const char *format, ...) {
    if (tally->causes[cause].count++ > 0 && where.line >= tally->causes[cause].first.line)
        return false;
    char *detail = tally->causes[cause].detail;
    const size_t size = sizeof tally->causes[cause].detail;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(detail, size, format, arguments) >= (int)size)
        mark_cut(detail, size);
    va_end(arguments);
    tally->causes[cause].first = where;
    return false;
}

size_t skipped_records(const struct skip_tally *tally) {
    size_t count = 0;
    for (int cause = 0; cause < SKIP_CAUSE_COUNT; cause++)
        count += tally->causes[cause].count;
    return count;
}

bool report_skips(buftail_context *ctx, const struct skip_tally *tally, size_t kept) {
    static const char *const phrases[SKIP_CAUSE_COUNT] = {
        [SKIP_INCOMPLETE] = "without a duration or a size",
        [SKIP_UNREADABLE] = "that cannot be read",
        [SKIP_BACKWARDS] = "with an end before the start",
        [SKIP_TIME] = "with an unset or far-off time",
        [SKIP_CLOCK_WRAP] = "with a wrapped clock",
        [SKIP_COUNTER_WRAP] = "with a wrapped counter",
    };
    int worst = SKIP_UNREADABLE;
    for (int cause = worst; cause < SKIP_CAUSE_COUNT; cause++)
        worst = tally->causes[cause].count > tally->causes[worst].count ? cause : worst;
    size_t bad = skipped_records(tally) - tally->causes[SKIP_INCOMPLETE].count;
    if (bad > kept)
        return fail_at(ctx, tally->causes[worst].first, "%s (%zu of the %zu records are bad)",
                       tally->causes[worst].detail, bad, bad + kept);
    for (int cause = 0; cause < SKIP_CAUSE_COUNT; cause++) {
        size_t count = tally->causes[cause].count;
        if (count)
            warn_at(ctx, tally->causes[cause].first, "skipped %zu record%s %s; %s %s", count,
                    count == 1 ? "" : "s", phrases[cause],
                    count == 1 ? "here," : "the first is here:", tally->causes[cause].detail);
    }
    return true;
}
