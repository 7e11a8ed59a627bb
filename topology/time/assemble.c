/* Tracks of one interface continue each other, the interfaces of one end add up, and the far end of
 * a link fills the gaps of the near one. */
#include "topology/time/assemble.h"

#include "topology/time/period.h"
#include "topology/time/slots.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct assembly {
    struct tracks *tracks;
    struct traffic_history *history;
    struct reading_doubts *doubts;
    struct arena scratch;
    int slots;
    double *room;
    float *of_track, *of_interface, *of_end;
    bool *has_matrix; /* for each slot: a file gave all its demands */
    struct pair_series *pairs;
    struct link_counter *counters;
    const float **totals[2]; /* entering and leaving */
    const struct track *busiest;
    double busiest_share, busiest_rate;
};

/* How much two places share. */
enum likeness { UNLIKE, SAME_TRAFFIC, SAME_END, SAME_INTERFACE };

/* At each end of a link, readings of the whole count before those of its interfaces. */
static int end_rank(const struct place *place) {
    return 2 * place->at_far_end + (place->interface != NONE);
}

static enum likeness likeness(const struct place *a, const struct place *b) {
    if (a->kind != b->kind || a->first != b->first || a->second != b->second)
        return UNLIKE;
    if (end_rank(a) != end_rank(b))
        return SAME_TRAFFIC;
    return a->interface == b->interface ? SAME_INTERFACE : SAME_END;
}

static int by_place(const void *left, const void *right) {
    const struct track *one = *(struct track *const *)left, *other = *(struct track *const *)right;
    const struct place *a = &one->place, *b = &other->place;
    int differences[] = {(int)a->kind - (int)b->kind, a->first - b->first,
                         a->second - b->second,       end_rank(a) - end_rank(b),
                         a->interface - b->interface, (one > other) - (one < other)};
    size_t i = 0;
    while (i + 1 < COUNT_OF(differences) && differences[i] == 0)
        i++;
    return differences[i];
}

static void clear(const struct assembly *assembly, float *rates) {
    for (int s = 0; s < assembly->slots; s++)
        rates[s] = NAN;
}

static void fill_gaps(struct assembly *assembly, float *rates, const float *others,
                      const struct track *track) {
    double sum = 0, other_sum = 0;
    int shared = 0;
    for (int s = 0; s < assembly->slots; s++) {
        if (isnan(rates[s])) {
            rates[s] = others[s];
        } else if (!isnan(others[s])) {
            sum += rates[s];
            other_sum += others[s];
            shared++;
        }
    }
    double ratio = other_sum / sum;
    if (shared >= 3 && fabs(other_sum - sum) > 0.05 * fmax(sum, other_sum))
        note_doubt(assembly->doubts,
                   fabs(fabs(log2(ratio)) - 3) < 0.1 ? DOUBT_EIGHTFOLD : DOUBT_DISAGREE, track, NAN,
                   ratio);
}

static enum reading_doubt cause_of_excess(const struct track *track, double peak) {
    if (peak > 8.4)
        return DOUBT_AMOUNTS;
    return track->unit.unit.factor == 8 && track->unit.kind != READING_COUNT ? DOUBT_BITS_AS_BYTES
                                                                             : DOUBT_CAPACITY;
}

/* No link carries more than its capacity. A few wild readings are a fault of the counter, and many
 * a fault of the unit or the capacity. Those just above it are the very ones that show congestion.
 */
static void check_capacity(struct assembly *assembly, const struct track *track, float *rates) {
    double capacity = place_capacity(assembly->tracks->model, track->place);
    int read = 0, above = 0, top = NONE;
    for (int s = 0; s < assembly->slots && isfinite(capacity); s++) {
        read += !isnan(rates[s]);
        above += rates[s] > 1.01 * capacity;
        top = rates[s] > (top == NONE ? 0 : rates[top]) ? s : top;
    }
    if (top == NONE)
        return;
    double peak = rates[top] / capacity, time = slot_start(&assembly->history->period, top);
    if (peak > assembly->busiest_share) {
        assembly->busiest = track;
        assembly->busiest_share = peak;
        assembly->busiest_rate = rates[top];
    }
    if (above > 1 + read / 50)
        note_doubt(assembly->doubts, cause_of_excess(track, peak), track, NAN, peak);
    else if (above)
        note_doubt(assembly->doubts, peak > 1.5 ? DOUBT_SPIKE : DOUBT_JUST_ABOVE, track, time,
                   peak);
    for (int s = 0; above && above <= 1 + read / 50 && s < assembly->slots; s++)
        rates[s] = rates[s] > 1.5 * capacity ? NAN : rates[s];
}

static void read_track(struct assembly *assembly, struct track *track) {
    const struct period *period = &assembly->history->period;
    float *rates = assembly->of_track;
    fill_slots(track, period, assembly->room, rates);
    if (track->step > 1.5 * period->step && track->count >= FEW_READINGS && !track->absent_is_zero)
        note_doubt(assembly->doubts, DOUBT_COARSE, track, NAN, track->step);
    for (int s = 0; s < assembly->slots; s++) {
        if (track->absent_is_zero && assembly->has_matrix[s] && isnan(rates[s]))
            rates[s] = 0;
        if (!assembly->history->is_chosen[s])
            rates[s] = NAN;
    }
    free(track->readings);
    track->readings = NULL;
    check_capacity(assembly, track, rates);
}

/* The tracks start with those of one place, and end in NULL. Returns the first of the next. */
static struct track **join_place(struct assembly *assembly, struct track **next, float *rates) {
    clear(assembly, rates);
    enum likeness like = UNLIKE;
    do {
        struct track *track = *next++;
        if (like < SAME_END)
            memset(assembly->of_end, 0, (size_t)assembly->slots * sizeof *rates);
        if (like < SAME_INTERFACE)
            clear(assembly, assembly->of_interface);
        read_track(assembly, track);
        fill_gaps(assembly, assembly->of_interface, assembly->of_track, track);
        like = *next ? likeness(&track->place, &(*next)->place) : UNLIKE;
        for (int s = 0; like < SAME_INTERFACE && s < assembly->slots; s++)
            assembly->of_end[s] += assembly->of_interface[s];
        if (like < SAME_END)
            fill_gaps(assembly, rates, assembly->of_end, track);
    } while (like != UNLIKE);
    return next;
}

/* A series without any reading is left out. */
static void keep_series(struct assembly *assembly, const struct track *track, const float *rates) {
    struct traffic_history *history = assembly->history;
    struct place place = track->place;
    int first = 0;
    while (first < assembly->slots && isnan(rates[first]))
        first++;
    if (first == assembly->slots)
        return;
    if (place.kind == PLACE_PAIR)
        assembly->pairs[history->pair_count++] =
            (struct pair_series){place.first, place.second, rates, track->origin};
    else if (place.kind == PLACE_LINK)
        assembly->counters[history->counter_count++] =
            (struct link_counter){place.first, place.second, rates, track->origin};
    else
        assembly->totals[place.kind == PLACE_LEAVING][place.first] = rates;
}

static bool prepare(struct assembly *assembly) {
    buftail_context *ctx = assembly->tracks->ctx;
    buftail_model *model = assembly->tracks->model;
    struct arena *scratch = &assembly->scratch;
    int slots = assembly->slots;
    return ARENA_ARRAY(ctx, scratch, assembly->room, 2 * slots) &&
           ARENA_ARRAY(ctx, scratch, assembly->of_track, slots) &&
           ARENA_ARRAY(ctx, scratch, assembly->of_interface, slots) &&
           ARENA_ARRAY(ctx, scratch, assembly->of_end, slots) &&
           ARENA_ARRAY(ctx, scratch, assembly->has_matrix, slots) &&
           ARENA_ARRAY(ctx, &model->arena, assembly->pairs, assembly->tracks->count) &&
           ARENA_ARRAY(ctx, &model->arena, assembly->counters, assembly->tracks->count) &&
           ARENA_ARRAY(ctx, &model->arena, assembly->totals[0], model->node_count) &&
           ARENA_ARRAY(ctx, &model->arena, assembly->totals[1], model->node_count);
}

static bool assemble(struct assembly *assembly) {
    struct tracks *tracks = assembly->tracks;
    struct track **order;
    size_t used = 0;
    if (!prepare(assembly) ||
        !ARENA_ARRAY(tracks->ctx, &assembly->scratch, order, tracks->count + 1))
        return false;
    for (struct track *track = tracks->items; track < tracks->items + tracks->count; track++) {
        if (track->count)
            order[used++] = track;
        if (!track->absent_is_zero)
            continue;
        fill_slots(track, &assembly->history->period, assembly->room, assembly->of_track);
        for (int s = 0; s < assembly->slots; s++)
            assembly->has_matrix[s] |= !isnan(assembly->of_track[s]);
    }
    qsort(order, used, sizeof *order, by_place);
    for (struct track **next = order; *next;) {
        const struct track *first = *next;
        float *rates;
        if (!keep_going(tracks->ctx) ||
            !ARENA_ARRAY(tracks->ctx, &tracks->model->arena, rates, assembly->slots))
            return false;
        next = join_place(assembly, next, rates);
        keep_series(assembly, first, rates);
    }
    return true;
}

bool assemble_series(struct tracks *tracks, struct traffic_history *history,
                     struct reading_doubts *doubts) {
    struct assembly assembly = {.tracks = tracks,
                                .history = history,
                                .doubts = doubts,
                                .slots = history->period.slot_count};
    bool done = assemble(&assembly);
    arena_free(&assembly.scratch);
    if (assembly.busiest && assembly.busiest_share < 1e-3 &&
        assembly.busiest->unit.kind == READING_UNSTATED)
        note_doubt(doubts, DOUBT_TINY, assembly.busiest, NAN, assembly.busiest_rate);
    history->pairs = assembly.pairs;
    history->counters = assembly.counters;
    history->entering = assembly.totals[0];
    history->leaving = assembly.totals[1];
    return done;
}
