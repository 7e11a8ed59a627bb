/* A file for each slot. */
#include "topology/time/exports/exports.h"
#include "topology/traffic/traffic.h"

#include <math.h>

bool time_of_file(struct tracks *tracks, struct instants *when) {
    struct stamp stamp;
    if (stamp_in_name(tracks->source.file, &stamp))
        return tracks_resolve(tracks, stamp, when);
    return fail_at(tracks->ctx, (struct origin){.file = tracks->source.file},
                   "found no times; give the table a header such as %s, or put the time of its one "
                   "slot in the file's name, as in 2026-03-01T18-05.csv%s",
                   tracks->source.holds_demands ? "time,source,target,load or time,A>B,A>C"
                                                : "time,link,rate or time,A>B,B>A",
                   tracks->source.holds_demands ? ". Steady demands go to --traffic" : "");
}

/* The classes of one pair add up. */
static bool add_class(struct tracks *tracks, const struct traffic_class *traffic,
                      struct instants when, size_t *last_counts) {
    struct labels labels = {.count = 0};
    labels_add(&labels, LABEL_SOURCE, tracks->model->nodes[traffic->source].name);
    labels_add(&labels, LABEL_TARGET, tracks->model->nodes[traffic->target].name);
    int index = tracks_find(tracks, &labels, traffic->origin);
    if (index == NONE)
        return false;
    struct track *track = &tracks->items[index];
    if (last_counts[index] == 0) {
        size_t before = track->count;
        bool added = tracks_add(tracks, index, when, traffic->load, traffic->origin);
        last_counts[index] = track->count > before ? track->count : 0;
        return added;
    }
    track->readings[last_counts[index] - 1].value += traffic->load;
    return true;
}

/* Only the loads are taken, so the sessions given to the reader are placeholders. A matrix is
 * whole: a pair that it leaves out has no demand. */
bool read_slot_file(struct tracks *tracks, const char *path) {
    buftail_context *ctx = tracks->ctx, quiet;
    struct instants when;
    if (!time_of_file(tracks, &when))
        return false;
    context_init_quiet(&quiet, ctx);
    tracks->source.absent_is_zero = true;
    tracks->source.unit = (struct reading_unit){READING_RATE, BASE_UNIT};
    struct traffic_request request = {.rate = 1,
                                      .beta = 1,
                                      .duration = NAN,
                                      .load_unit = tracks->request->load_unit,
                                      .tables = tracks->request->tables};
    buftail_model *slot = model_copy(ctx, tracks->model);
    struct traffic_builder *builder =
        slot ? traffic_builder_open(tracks->count ? &quiet : ctx, slot, &request) : NULL;
    bool read = builder && traffic_add_file(builder, path);
    traffic_builder_close(builder);
    size_t *last_counts = NULL;
    read = read &&
           ARENA_ARRAY(ctx, &slot->arena, last_counts, tracks->count + (size_t)slot->class_count);
    for (int c = 0; read && c < slot->class_count; c++)
        read = add_class(tracks, &slot->classes[c], when, last_counts);
    buftail_model_free(slot);
    return read;
}
