#include "topology/time/history_read.h"

#include "topology/time/assemble.h"
#include "topology/time/coverage.h"
#include "topology/time/exports/exports.h"
#include "topology/time/hours.h"
#include "topology/time/period.h"
#include "topology/time/slots.h"
#include "topology/time/track_rates.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Which slots count. */
struct choice {
    struct stamp from, until;
    bool minutes[MINUTES_A_WEEK];
};

static bool parse_limit(buftail_context *ctx, const char *option, const char *text,
                        struct stamp *stamp) {
    struct stamp_style style = {0};
    return !text || (parse_stamp(&style, text, stamp) && stamp->time > 1e8) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "--%s '%.200s': expected a time such as 2026-03-01 or '2026-03-01 18:00'", option,
                text);
}

static bool parse_reading_unit(buftail_context *ctx, const char *option, const char *text,
                               struct reading_unit *unit) {
    *unit = (struct reading_unit){text ? READING_RATE : READING_UNSTATED, BASE_UNIT};
    if (text && span_is(span_of(text), "bytes|octets"))
        *unit = (struct reading_unit){READING_COUNT, BYTES_UNIT};
    if (text && strcmp(text, "%") == 0)
        unit->kind = READING_PERCENT;
    const char *problem = unit->kind == READING_RATE ? parse_load_unit(text, &unit->unit) : NULL;
    return !problem || fail(ctx, BUFTAIL_BAD_USAGE, "--%s '%.200s': %s", option, text, problem);
}

static bool read_options(struct tracks *tracks, struct choice *choice) {
    buftail_context *ctx = tracks->ctx;
    const struct history_request *request = tracks->request;
    choice->from = (struct stamp){-INFINITY, STAMP_UTC, 0};
    choice->until = (struct stamp){INFINITY, STAMP_UTC, 0};
    if (!parse_limit(ctx, "from", request->from, &choice->from) ||
        !parse_limit(ctx, "until", request->until, &choice->until))
        return false;
    /* The zone may not be known yet, and a count needs the reading before. */
    tracks->earliest = choice->from.time - 2 * DAY;
    tracks->latest = choice->until.time + 2 * DAY;
    return parse_hours(ctx, request->hours, choice->minutes) &&
           (!request->time_zone || zone_load(ctx, request->time_zone, &tracks->zone)) &&
           parse_reading_unit(ctx, "traffic-unit", request->load_unit, &tracks->load_unit) &&
           parse_reading_unit(ctx, "counter-unit", request->counter_unit, &tracks->counter_unit);
}

static bool read_file(struct tracks *tracks, struct track_source source, const char *path) {
    source.file = arena_format(tracks->ctx, &tracks->model->arena, "%s", input_name(path));
    tracks->source = source;
    return source.file && read_history_file(tracks, path);
}

static int is_visible(const struct dirent *entry) { return entry->d_name[0] != '.'; }

static bool read_file_or_folder(struct tracks *tracks, struct track_source source,
                                const char *path) {
    struct dirent **entries;
    int count = context_memory_file(tracks->ctx, path)
                    ? -1
                    : scandir(path, &entries, is_visible, alphasort);
    if (count < 0)
        return read_file(tracks, source, path);
    bool read = count > 0 || fail_at(tracks->ctx, (struct origin){.file = path},
                                     "the folder is empty; give one with a file for each slot");
    for (int i = 0; i < count; i++) {
        const char *file =
            arena_format(tracks->ctx, &tracks->arena, "%s%s%s", path,
                         path[strlen(path) - 1] == '/' ? "" : "/", entries[i]->d_name);
        read = read && file && read_file(tracks, source, file);
        free(entries[i]);
    }
    free(entries);
    return read;
}

/* "A>B=FILE", unless a file has that very name. */
static bool read_counter_argument(struct tracks *tracks, const char *argument) {
    struct track_source source = {.unit.unit = BASE_UNIT};
    const char *sign = strchr(argument, '=');
    if (!sign || context_memory_file(tracks->ctx, argument) || access(argument, F_OK) == 0)
        return read_file_or_folder(tracks, source, argument);
    struct attachment on;
    source.link = arena_text(tracks->ctx, &tracks->arena, argument, (size_t)(sign - argument));
    return source.link &&
           find_attachment(tracks->ctx, tracks->model, source.link, (struct origin){0}, &on) &&
           read_file_or_folder(tracks, source, sign + 1);
}

static bool read_files(struct tracks *tracks) {
    const struct history_request *request = tracks->request;
    const char *path;
    for (size_t i = 0; (path = path_at(&request->series, i)); i++)
        if (!read_file_or_folder(tracks, (struct track_source){.holds_demands = true}, path))
            return false;
    if (path_at(&request->counters, 0) &&
        !interfaces_read(tracks->ctx, tracks->model, request, &tracks->interfaces))
        return false;
    for (size_t i = 0; (path = path_at(&request->counters, i)); i++)
        if (!read_counter_argument(tracks, path))
            return false;
    return true;
}

/* Local time is that of --time-zone, or else what the stamps show. */
static const struct zone *settle_zone(struct tracks *tracks, const char **name) {
    if (tracks->request->time_zone) {
        *name = arena_format(tracks->ctx, &tracks->model->arena, "%s", tracks->request->time_zone);
        return &tracks->zone;
    }
    bool has_local = tracks->stamp_kinds & 1U << STAMP_LOCAL;
    bool has_others = tracks->stamp_kinds & ~(1U << STAMP_LOCAL);
    if (has_local && has_others)
        warn_user(tracks->ctx, "some times name their zone and others do not, and those are read "
                               "as UTC; give --time-zone if they are local");
    struct zone *zone = &tracks->stamped_zone;
    zone_sort(zone);
    *name = has_others ? "UTC" : NULL;
    for (size_t i = 0; i < zone->count; i++)
        *name = zone->changes[i].offset ? "as in the files" : *name;
    return zone;
}

static double instant_of(const struct zone *zone, struct stamp stamp) {
    return stamp.kind == STAMP_LOCAL ? zone_instants(zone, stamp.time).first : stamp.time;
}

static bool mark_slots(struct tracks *tracks, const struct zone *zone, const struct choice *choice,
                       struct traffic_history *history) {
    struct period *period = &history->period;
    struct arena *arena = &tracks->model->arena;
    int32_t *offsets;
    uint8_t *hours;
    bool *is_chosen, any = false;
    if (!ARENA_ARRAY(tracks->ctx, arena, offsets, period->slot_count) ||
        !ARENA_ARRAY(tracks->ctx, arena, hours, period->slot_count) ||
        !ARENA_ARRAY(tracks->ctx, arena, is_chosen, period->slot_count))
        return false;
    for (int s = 0; s < period->slot_count; s++) {
        offsets[s] = zone_offset(zone, slot_start(period, s));
        int minute = minute_of_week(slot_start(period, s) + offsets[s]);
        hours[s] = (uint8_t)(minute / 60);
        is_chosen[s] = choice->minutes[minute];
        any |= is_chosen[s];
    }
    period->utc_offsets = offsets;
    period->hour_of_week = hours;
    history->is_chosen = is_chosen;
    return any || fail(tracks->ctx, BUFTAIL_BAD_INPUT,
                       "--hours '%.200s' leaves no slot of the period from %s to %s",
                       tracks->request->hours, format_slot(period, 0).text,
                       format_slot(period, period->slot_count).text);
}

static bool has_any_series(const buftail_model *model, const struct traffic_history *history) {
    bool any = history->pair_count || history->counter_count;
    for (int n = 0; n < model->node_count; n++)
        any = any || history->entering[n] || history->leaving[n];
    return any;
}

static bool make_history(struct tracks *tracks, const struct choice *choice,
                         struct traffic_history *history) {
    buftail_context *ctx = tracks->ctx;
    struct reading_doubts doubts = {0};
    const char *zone_name;
    const struct zone *zone = settle_zone(tracks, &zone_name);
    for (size_t t = 0; t < tracks->count && keep_going(ctx); t++)
        if (tracks->items[t].count)
            track_make_rates(tracks->model, &tracks->items[t], &doubts);
    bool made = keep_going(ctx) && list_unmatched(tracks, history) &&
                choose_slots(tracks, instant_of(zone, choice->from),
                             instant_of(zone, choice->until), &history->period) &&
                mark_slots(tracks, zone, choice, history) &&
                assemble_series(tracks, history, &doubts);
    history->period.zone = zone_name;
    warn_of_doubts(ctx, &doubts, zone);
    if (made && !has_any_series(tracks->model, history))
        return fail(ctx, BUFTAIL_BAD_INPUT,
                    "the slots that count hold no readings; check --from, --until and --hours");
    return made && (!path_at(&tracks->request->counters, 0) ||
                    list_unmeasured(ctx, tracks->model, history));
}

bool history_read(buftail_context *ctx, buftail_model *model,
                  const struct history_request *request) {
    if (!history_is_requested(request))
        return true;
    struct tracks tracks = {.ctx = ctx, .model = model, .request = request};
    struct choice choice;
    struct traffic_history *history;
    bool read = ARENA_ARRAY(ctx, &model->arena, history, 1) && read_options(&tracks, &choice) &&
                read_files(&tracks) && make_history(&tracks, &choice, history);
    tracks_free(&tracks);
    model->history = read ? history : NULL;
    return read;
}
