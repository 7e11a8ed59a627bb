#include "topology/time/coverage.h"

#include "support/containers/name_list.h"

bool list_unmatched(const struct tracks *tracks, struct traffic_history *history) {
    const char **names;
    if (!ARENA_ARRAY(tracks->ctx, &tracks->model->arena, names, tracks->count))
        return false;
    history->unmatched = names;
    struct name_list list = {.count = 0};
    struct origin where = {0};
    size_t used = 0;
    for (size_t t = 0; t < tracks->count; t++) {
        const struct track *track = &tracks->items[t];
        used += track_is_used(track) && track->place.kind != PLACE_PAIR;
        if (track_is_used(track) || track->is_other_metric)
            continue;
        where = list.count ? where : track->origin;
        names[history->unmatched_count++] = track->name;
        name_list_add(&list, "'%s'", track->name);
    }
    if (list.count && used == 0)
        return fail_at(tracks->ctx, where,
                       "none of the counters matches a link: %s. Name links as 'A>B', list the "
                       "interfaces in --interfaces (device,interface,link), or give one "
                       "interface's file as 'A>B=FILE'",
                       name_list_text(&list, "and"));
    if (list.count)
        warn_at(tracks->ctx, where,
                "left out %d series that match%s no link: %s; --interfaces says which link an "
                "interface is on",
                list.count, list.count == 1 ? "es" : "", name_list_text(&list, "and"));
    return true;
}

bool list_unmeasured(buftail_context *ctx, buftail_model *model, struct traffic_history *history) {
    const char **names;
    if (!ARENA_ARRAY(ctx, &model->arena, names, 2 * model->link_count))
        return false;
    history->unmeasured = names;
    struct name_list list = {.count = 0};
    const struct link_counter *next = history->counters, *end = next + history->counter_count;
    for (int arc = 0; arc < 2 * model->link_count && keep_going(ctx); arc++) {
        struct place place = {.kind = PLACE_LINK, .first = arc / 2, .second = arc % 2};
        if (next < end && next->link == place.first && next->direction == place.second) {
            next++;
        } else if (!place.second || !model->links[place.first].directed) {
            const char *name = place_name(ctx, &model->arena, model, place);
            names[history->unmeasured_count++] = name;
            name_list_add(&list, "'%s'", name ? name : "");
        }
    }
    if (list.count && keep_going(ctx))
        warn_user(ctx, "%d link direction%s no readings: %s", list.count,
                  list.count == 1 ? " has" : "s have", name_list_text(&list, "and"));
    return keep_going(ctx);
}
