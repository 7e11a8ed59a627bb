#include "reports/write/report.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const char *phrase_from(struct report *out, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = arena_allocate(out->ctx, &out->arena, size, 1);
    if (!text)
        return "";
    vsnprintf(text, size, format, values);
    return text;
}

const char *phrase(struct report *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const char *text = phrase_from(out, format, values);
    va_end(values);
    return text;
}

const char *count_text(struct report *out, int64_t count) {
    const char *groups = "";
    for (; count >= 1000; count /= 1000)
        groups = phrase(out, ",%03" PRId64 "%s", count % 1000, groups);
    return phrase(out, "%" PRId64 "%s", count, groups);
}

const char *counted(struct report *out, int64_t count, const char *noun) {
    const char *plural = noun[strlen(noun) - 1] == 's' ? "es" : "s";
    return phrase(out, "%s %s%s", count_text(out, count), noun, count == 1 ? "" : plural);
}

const char *joined(struct report *out, const char *list, const char *separator, const char *item) {
    return *list ? phrase(out, "%s%s%s", list, separator, item) : item;
}

const char *rate_text(struct report *out, double rate) {
    return phrase(out, "%s", format_quantity(rate, QUANTITY_RATE).text);
}

const char *number_text(struct report *out, double number) {
    return fabs(number) >= 1000 && fabs(number) < 1e9 ? phrase(out, "%.0f", number)
                                                      : phrase(out, "%.4g", number);
}

const char *percent_text(struct report *out, double fraction) {
    return phrase(out, "%.1f%%", 100 * fraction);
}
