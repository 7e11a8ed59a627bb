#include "risk/quick/scales.h"

enum { SHORTER_SCALES = 4 };

static bool add_scale(buftail_context *ctx, struct quick_workspace *workspace,
                      struct scales *scales, double length) {
    struct time_scale *scale = &scales->items[scales->count++];
    scale->length = length;
    return quick_saddlepoint(ctx, workspace, &scales->mux, length, scales->event.level,
                             &scale->saddle);
}

/* A shallow buffer is as likely to fill in any time from its own up to a session's. */
static bool shortest_likely_window(buftail_context *ctx, struct quick_workspace *workspace,
                                   struct scales *scales, double *length) {
    struct likeliest_window likeliest;
    double level = scales->event.level, instant = instant_length(&scales->mux);
    if (!find_likeliest_window(ctx, workspace, &scales->mux, level, &likeliest))
        return false;
    scales->log_estimate = likeliest.exceedance.log_probability;
    scales->log_bound = fmin(0, likeliest.log_bound);
    /* Fluid is lost only while the input exceeds the capacity, however much a window may bring. */
    if (scales->event.kind == EVENT_OVERFLOW && !has_bursts(&scales->mux)) {
        struct exceedance now;
        if (!quick_window(ctx, workspace, &scales->mux, instant, 0, &now))
            return false;
        scales->log_estimate = fmin(scales->log_estimate, now.log_probability);
    }
    *length = likeliest.length;
    while (*length > instant && isfinite(scales->log_estimate)) {
        struct exceedance shorter;
        if (!quick_window(ctx, workspace, &scales->mux, *length / 2, level, &shorter))
            return false;
        if (shorter.log_probability < fmin(scales->log_estimate, -1) - 0.7)
            break;
        *length /= 2;
    }
    return true;
}

bool scales_find(buftail_context *ctx, struct quick_workspace *workspace, struct multiplexer mux,
                 struct rare_event event, struct scales *scales) {
    scales->mux = mux;
    scales->event = event;
    scales->count = scales->deciding = 0;
    if (event.kind == EVENT_WINDOW) {
        struct exceedance found;
        if (!add_scale(ctx, workspace, scales, event.length) ||
            !invert_workload(ctx, &workspace->inversion, &workspace->workload,
                             mux.capacity * event.length, scales->items[0].saddle, &found))
            return false;
        scales->log_estimate = found.log_probability;
        scales->log_bound = scales->items[0].saddle.log_bound;
        return true;
    }
    double length;
    if (!shortest_likely_window(ctx, workspace, scales, &length))
        return false;
    scales->deciding = SHORTER_SCALES;
    for (int i = -SHORTER_SCALES; i <= 1; i++)
        if (!add_scale(ctx, workspace, scales, ldexp(length, i)))
            return false;
    return true;
}

double scales_extend(buftail_context *ctx, struct quick_workspace *workspace, struct scales *scales,
                     double longest, double log_enough) {
    for (int i = scales->deciding + 1; scales->event.kind != EVENT_WINDOW; i++) {
        if (i == scales->count &&
            !add_scale(ctx, workspace, scales, 2 * scales->items[i - 1].length))
            return NAN;
        const struct time_scale *scale = &scales->items[i];
        bool faded = scale->saddle.log_bound < log_enough &&
                     scale->saddle.log_bound <= scale[-1].saddle.log_bound;
        if (faded || scale->length >= longest || i + 1 == MOST_SCALES)
            return scale->length;
    }
    return scales->event.length;
}
