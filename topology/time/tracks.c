#include "topology/time/tracks.h"

#include "support/containers/name_list.h"
#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void tracks_free(struct tracks *tracks) {
    for (size_t t = 0; t < tracks->count; t++)
        free(tracks->items[t].readings);
    free(tracks->items);
    free(tracks->key);
    name_index_free(&tracks->index);
    zone_free(&tracks->zone);
    zone_free(&tracks->stamped_zone);
    interfaces_free(&tracks->interfaces);
    arena_free(&tracks->arena);
}

double track_scale(const struct track *track) {
    struct unit unit = track->unit.unit;
    return unit.power ? unit.factor * pow(10, unit.power) : unit.factor;
}

static const char *base_name(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static const char *join_labels(struct tracks *tracks, const struct labels *labels) {
    char name[NAME_BYTES_SHOWN] = "";
    size_t used = 0;
    for (int i = 0; i < labels->count && used < sizeof name; i++)
        used += (size_t)snprintf(name + used, sizeof name - used, "%s%s", i ? " " : "",
                                 labels->items[i].text);
    if (used >= sizeof name)
        mark_cut(name, sizeof name);
    return arena_format(tracks->ctx, &tracks->model->arena, "%s",
                        used ? name : base_name(tracks->source.file));
}

/* What the free texts among the labels say. */
struct wording {
    enum way way;
    struct reading_unit unit;
    bool is_other_metric;
};

static struct wording read_wording(const struct labels *labels) {
    struct wording said = {.unit.unit = BASE_UNIT};
    for (int i = 0; i < labels->count; i++) {
        const char *text = labels->items[i].text;
        if (labels->items[i].role != LABEL_TEXT)
            continue;
        struct reading_unit unit = unit_in_text(text);
        said.unit = unit.kind ? unit : said.unit;
        said.way = way_in_text(text) ? way_in_text(text) : said.way;
        said.is_other_metric |= names_other_metric(text);
    }
    return said;
}

/* --counter-unit overrules the file, and --traffic-unit only fills in. */
static bool settle_unit(struct tracks *tracks, struct track *track, struct reading_unit said) {
    const struct track_source *source = &tracks->source;
    if (said.kind == READING_AMOUNT && source->unit.kind == READING_RATE)
        said.kind = READING_RATE;
    track->unit = said.kind ? said : source->unit;
    if (!source->holds_demands && tracks->counter_unit.kind)
        track->unit = tracks->counter_unit;
    if (track->unit.kind == READING_UNSTATED)
        track->unit = tracks->load_unit;
    track->unit_is_assumed = track->unit.kind == READING_UNSTATED && source->is_export;
    if (track->unit.kind != READING_PERCENT || !track_is_used(track))
        return true;
    double capacity = place_capacity(tracks->model, track->place);
    track->unit.unit = (struct unit){.factor = capacity / 100};
    return isfinite(capacity) ||
           fail_at(tracks->ctx, track->origin,
                   "'%s' is in per cent, but has no capacity to be a share of; give it as a rate",
                   track->name);
}

static bool fail_pair(struct tracks *tracks, const struct track *track,
                      const struct labels *labels) {
    const char *source = labels_find(labels, LABEL_SOURCE);
    const char *target = labels_find(labels, LABEL_TARGET);
    struct link_name name;
    if (source && target)
        return model_find_node(tracks->ctx, tracks->model, source, track->origin) != NONE &&
               model_find_node(tracks->ctx, tracks->model, target, track->origin) != NONE;
    for (int i = 0; i < labels->count; i++)
        if (strchr(labels->items[i].text, '>'))
            return model_find_link(tracks->ctx, tracks->model, labels->items[i].text, track->origin,
                                   &name);
    return fail_at(tracks->ctx, track->origin,
                   "'%s' names no pair of nodes; write 'A>B', or give a source and a target. "
                   "Readings of links and nodes go to --counters",
                   track->name);
}

/* What a node sends to itself crosses no link. */
static bool place_demand(struct tracks *tracks, struct track *track, struct labels *labels) {
    struct attachment pair;
    if (!take_named_attachment(tracks->model, labels, &pair) || pair.link.to == NONE)
        return fail_pair(tracks, track, labels);
    track->is_other_metric = pair.link.from == pair.link.to;
    if (!track->is_other_metric)
        track->place = (struct place){PLACE_PAIR, pair.link.from, pair.link.to, false, NONE};
    return settle_unit(tracks, track, read_wording(labels).unit);
}

static bool place_counter(struct tracks *tracks, struct track *track, struct labels *labels) {
    const struct track_source *source = &tracks->source;
    struct labels whole = *labels;
    struct attachment on;
    bool is_named = take_named_attachment(tracks->model, labels, &on), is_found = is_named;
    struct wording said = read_wording(labels);
    labels_add(&whole, LABEL_TEXT, source->title);
    const struct interface *interface = interfaces_match(&tracks->interfaces, &whole);
    if (source->link && !is_named)
        is_found = match_attachment(tracks->model, source->link, &on);
    else if (interface)
        on = interface->attachment;
    bool needs_way = interface && !source->link && !said.way && !on.way;
    if (needs_way)
        said.way = way_in_text(base_name(source->file));
    track->way_is_assumed = needs_way && !said.way && source->is_export && whole.count > 1;
    track->is_other_metric = said.is_other_metric;
    if ((is_found || interface) && !said.is_other_metric)
        track->place = place_of(tracks->model, on, said.way);
    return settle_unit(tracks, track, said.unit);
}

static bool add_track(struct tracks *tracks, const struct labels *given, struct origin where) {
    buftail_context *ctx = tracks->ctx;
    struct labels labels;
    if (tracks->count == MOST_TRACKS)
        return fail_too_many(ctx, where, MOST_TRACKS, "series of readings");
    if (!labels_expand(ctx, &tracks->arena, given, &labels) ||
        !RESERVE(ctx, tracks->items, tracks->room, tracks->count + 1))
        return false;
    struct track *track = &tracks->items[tracks->count++];
    *track = (struct track){.name = join_labels(tracks, &labels),
                            .origin = {tracks->source.file, where.line},
                            .stamp_is_end = tracks->source.stamp_is_end,
                            .absent_is_zero = tracks->source.absent_is_zero};
    return track->name &&
           (tracks->source.holds_demands ? place_demand : place_counter)(tracks, track, &labels);
}

static bool append_to_key(struct tracks *tracks, size_t *length, int mark, const char *text) {
    size_t added = text ? strlen(text) : 0;
    if (!RESERVE(tracks->ctx, tracks->key, tracks->key_room, *length + added + 2))
        return false;
    tracks->key[(*length)++] = (char)(1 + mark);
    memcpy(tracks->key + *length, text ? text : "", added + 1);
    *length += added;
    return true;
}

/* Tables with the same labels continue each other. In exports the same labels may stand for another
 * query, so each has tracks of its own. */
int tracks_find(struct tracks *tracks, const struct labels *labels, struct origin where) {
    const struct track_source *source = &tracks->source;
    size_t length = 0;
    bool built = append_to_key(tracks, &length, source->holds_demands + 2 * source->absent_is_zero,
                               source->link) &&
                 append_to_key(tracks, &length, 0, source->is_export ? source->file : NULL);
    for (int i = 0; built && i < labels->count; i++)
        built = append_to_key(tracks, &length, (int)labels->items[i].role, labels->items[i].text);
    int index = built ? name_index_find(&tracks->index, tracks->key, length) : NONE;
    if (index != NONE || !built || !add_track(tracks, labels, where))
        return index;
    const char *key = arena_text(tracks->ctx, &tracks->arena, tracks->key, length);
    int *place = key ? name_index_place(tracks->ctx, &tracks->index, key) : NULL;
    return place ? *place = (int)tracks->count - 1 : NONE;
}

static bool note_offset(struct tracks *tracks, struct stamp stamp) {
    struct stamp last = tracks->last_stamp;
    struct zone *zone = &tracks->stamped_zone;
    tracks->last_stamp = stamp;
    if (zone->count && (last.offset == stamp.offset || zone->count > MOST_SLOTS))
        return true;
    return (!zone->count ||
            zone_add(tracks->ctx, zone, (struct zone_change){last.time, last.offset})) &&
           zone_add(tracks->ctx, zone, (struct zone_change){stamp.time, stamp.offset});
}

bool tracks_resolve(struct tracks *tracks, struct stamp stamp, struct instants *when) {
    tracks->stamp_kinds |= 1U << stamp.kind;
    *when = stamp.kind == STAMP_LOCAL ? zone_instants(&tracks->zone, stamp.time)
                                      : (struct instants){stamp.time, stamp.time};
    return stamp.kind != STAMP_WITH_OFFSET || note_offset(tracks, stamp);
}

/* In the hour that autumn repeats, the order of the rows tells which time is meant. */
static double choose_instant(const struct track *track, struct instants when) {
    if (when.first == when.second || track->count == 0)
        return when.first;
    double last = track->readings[track->count - 1].time;
    if (last < track->readings[0].time || last > when.second)
        return when.second < last ? when.second : when.first;
    return when.first <= last && when.second > last ? when.second : when.first;
}

bool tracks_add(struct tracks *tracks, int index, struct instants when, double value,
                struct origin where) {
    struct track *track = &tracks->items[index];
    if (!track_is_used(track) || when.first < tracks->earliest || when.first > tracks->latest)
        return true;
    if (++tracks->reading_count > MOST_READINGS)
        return fail_at(tracks->ctx, where,
                       "more than %d readings, which is the limit; choose a shorter period with "
                       "--from and --until, or export longer steps",
                       MOST_READINGS);
    if (!RESERVE(tracks->ctx, track->readings, track->room, track->count + 1))
        return false;
    double time = choose_instant(track, when);
    track->readings[track->count++] = (struct reading){time, value};
    /* A row writes to a thousand tracks, more than the processor follows by itself. */
    if (track->count + 4 < track->room)
        __builtin_prefetch(&track->readings[track->count + 4], 1);
    return true;
}
