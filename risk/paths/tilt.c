#include "risk/paths/tilt.h"

#include <stdlib.h>

bool add_tilt(buftail_context *ctx, const struct subnetwork *subnetwork, struct tilt_list *list,
              struct tilt tilt) {
    if (tilt.thetas)
        tilt.thetas = arena_copy(ctx, &list->arena, tilt.thetas, (size_t)subnetwork->stream_count,
                                 sizeof *tilt.thetas);
    if (tilt.added_count > 0)
        tilt.added =
            arena_copy(ctx, &list->arena, tilt.added, (size_t)tilt.added_count, sizeof *tilt.added);
    if (!keep_going(ctx) || !RESERVE(ctx, list->items, list->room, list->count + 1))
        return false;
    list->items[list->count++] = tilt;
    return true;
}

/* An insertion sort, since qsort need not keep the order of equal guesses. */
void keep_likeliest(struct tilt_list *list, int first, int most, double log_least) {
    int end = first;
    for (int i = first; i < list->count; i++) {
        struct tilt tilt = list->items[i];
        if (!(tilt.log_guess >= log_least) ||
            (end - first == most && !(tilt.log_guess > list->items[end - 1].log_guess)))
            continue;
        int place = end - first < most ? end++ : end - 1;
        for (; place > first && list->items[place - 1].log_guess < tilt.log_guess; place--)
            list->items[place] = list->items[place - 1];
        list->items[place] = tilt;
    }
    list->count = end;
}

void tilt_list_free(struct tilt_list *list) {
    free(list->items);
    arena_free(&list->arena);
    *list = (struct tilt_list){0};
}

double log_natural_count(const struct subnetwork *subnetwork, const struct added_sessions *added) {
    const struct group *group = &subnetwork->groups[added->group];
    const struct pattern *pattern = &subnetwork->pools[group->pool].pattern;
    struct overlaps overlaps = overlaps_of(pattern, added->old - added->recent);
    double log_count =
        log(group->load / pattern->volume) + log_overlaps_reaching(&overlaps, added->least_overlap);
    return log_count + log1p(-share_outlasting(&overlaps.law, added->least_overlap,
                                               added->old - added->ended_by));
}
