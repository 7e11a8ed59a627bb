#include "evaluate/states/cases.h"

#include "support/parallel.h"

#include <math.h>
#include <stdlib.h>

/* A range of load is this wide, as a logarithm. Ranges end at a queue's capacity. */
static const double RANGE_WIDTH = 0.02;
enum { LOWEST_RANGE = -400, HIGHEST_RANGE = 100, SPEED_BANDS = 256 };

/* So many states have cases of their own, or else about all single failures. */
enum { OWN_STATES = 300 };

/* Small networks are cheap to explore far beyond what was asked. */
enum { FEWEST_STATES = 1100, MOST_STATES = 500000000 };

/* At the usual effort, in visits to an arc. A state that is routed in full costs more. */
static const double USUAL_WORK = 4.5e9, FULL_ROUTING_FACTOR = 20, SEARCHES_FOR_REACH = 3;

static int affordable_states(const struct network *network, const struct view_base *views,
                             double effort) {
    const buftail_model *model = network->model;
    double arcs = 2.0 * model->link_count + model->node_count;
    double cost = arcs * (views->intact ? model->node_count : SEARCHES_FOR_REACH);
    if (views->intact && !views->routing)
        cost = FULL_ROUTING_FACTOR * fmax(cost, network->stage_count);
    return (int)fmin(1 + effort * USUAL_WORK / fmax(cost, 1000), MOST_STATES);
}

/* Loads of one size overflow very differently if their sessions differ in speed. */
static int speed_band(const struct class_profiles *profiles, const struct queue_loads *loads) {
    double speed = 0;
    for (int i = 0; i < loads->count; i++)
        speed += loads->items[i].load * fmax(profiles->samples[loads->items[i].profile]->rate, 0);
    return (int)fmax(0, fmin(SPEED_BANDS - 1, 3 * log2(1 + speed / loads->total)));
}

/* 0 for the intact load, odd for a state of its own, and even for a range; NONE for no load. */
static int label_of(const struct state_cases *found, const struct state_view *view,
                    const struct fault_set *state, int number, int queue) {
    const struct queue_loads *loads = viewed_loads(view, queue);
    if (!(loads->total > 0))
        return NONE;
    if (!differs_from_intact(view, queue))
        return 0;
    if (state->probability >= found->own_probability)
        return 2 * number + 1;
    double range =
        floor(log(loads->total / found->views.intact->queues[queue].capacity) / RANGE_WIDTH);
    int place = (int)fmax(LOWEST_RANGE, fmin(range, HIGHEST_RANGE)) - LOWEST_RANGE + 1;
    return 2 * (place * SPEED_BANDS + speed_band(&found->views.profiles, loads));
}

int viewed_case(const struct state_cases *found, const struct state_view *view,
                const struct fault_set *state, int number, int queue) {
    int label = label_of(found, view, state, number, queue);
    if (label == NONE || label == 0)
        return label == 0 ? queue : NONE;
    return child_index_find(&found->cases.index, queue, label);
}

static void case_set_free(struct case_set *set) {
    child_index_free(&set->index);
    free(set->items);
    arena_free(&set->arena);
}

/* A new case has no weight, and no state. NULL on failure. */
static struct queue_case *case_at(buftail_context *ctx, struct case_set *set, int queue,
                                  int label) {
    int place = child_index_add(ctx, &set->index, queue, label);
    if (place == NONE || !RESERVE(ctx, set->items, set->room, place + 1))
        return NULL;
    if (place == set->count)
        set->items[set->count++] = (struct queue_case){
            .queue = queue, .is_range = label > 0 && label % 2 == 0, .state.probability = -1};
    return &set->items[place];
}

struct stripe_cases {
    const struct state_cases *found;
    struct state_view view;
    struct case_set set;
};

static bool add_state(const struct fault_set *state, int number, void *user) {
    struct stripe_cases *stripe = user;
    buftail_context *ctx = stripe->view.ctx;
    if (!view_state(&stripe->view, state))
        return false;
    for (int q = 0; q < stripe->found->views.intact->named_count; q++) {
        int label = label_of(stripe->found, &stripe->view, state, number, q);
        struct queue_case *own = label == NONE ? NULL : case_at(ctx, &stripe->set, q, label);
        if (!own)
            continue;
        own->weight += state->probability;
        if (label > 0 && state->probability > own->state.probability) {
            own->state = *state;
            own->state_number = number;
        }
    }
    return keep_going(ctx);
}

static void survey_stripe(buftail_context *ctx, void *user, int item, int worker) {
    struct stripe_cases *stripe = (struct stripe_cases *)user + item;
    buftail_context quiet;
    (void)worker;
    context_init_quiet(&quiet, ctx);
    if (state_view_init(&quiet, &stripe->found->views, &stripe->view))
        visit_stripe(&stripe->found->states, item, add_state, stripe);
    state_view_free(&stripe->view);
}

static void merge_stripe(buftail_context *ctx, const struct case_set *stripe,
                         struct case_set *all) {
    for (int c = 0; c < stripe->count; c++) {
        const struct queue_case *part = &stripe->items[c];
        struct queue_case *whole = case_at(ctx, all, part->queue, stripe->index.children[c].label);
        if (!whole)
            return;
        whole->weight += part->weight;
        if (part->state.probability > whole->state.probability) {
            whole->state = part->state;
            whole->state_number = part->state_number;
        }
    }
}

static bool keep_traffic(buftail_context *ctx, struct state_cases *found,
                         const struct queue_loads *loads, struct queue_case *kept) {
    const buftail_model *model = found->views.intact->model;
    if (!ARENA_ARRAY(ctx, &found->cases.arena, kept->traffic, loads->count))
        return false;
    for (int i = 0; i < loads->count; i++) {
        const struct traffic_class *sample = found->views.profiles.samples[loads->items[i].profile];
        if (loads->items[i].load > 0)
            kept->traffic[kept->traffic_count++] = (struct case_traffic){
                (int)(sample - model->classes), loads->items[i].load, sample->load};
    }
    return true;
}

static int by_state(const void *left, const void *right) {
    const struct queue_case *a = *(struct queue_case *const *)left,
                            *b = *(struct queue_case *const *)right;
    return a->state_number != b->state_number ? a->state_number - b->state_number
                                              : a->queue - b->queue;
}

/* Routes each state that stands for a case once more, for the loads by profile. */
static bool describe_cases(buftail_context *ctx, struct state_cases *found) {
    struct case_set *cases = &found->cases;
    buftail_context quiet;
    struct state_view view;
    context_init_quiet(&quiet, ctx);
    bool done = state_view_init(&quiet, &found->views, &view) &&
                ARENA_ARRAY(ctx, &cases->arena, found->by_state, cases->count);
    for (int c = 0; done && c < cases->count; c++)
        found->by_state[c] = &cases->items[c];
    if (done)
        qsort(found->by_state, (size_t)cases->count, sizeof *found->by_state, by_state);
    for (int c = 0; done && c < cases->count; c++) {
        struct queue_case *own = found->by_state[c];
        done = ((c > 0 && found->by_state[c - 1]->state_number == own->state_number) ||
                view_state(&view, &own->state)) &&
               keep_traffic(ctx, found, viewed_loads(&view, own->queue), own);
    }
    state_view_free(&view);
    return done;
}

static bool survey(buftail_context *ctx, struct state_cases *found, int threads) {
    struct stripe_cases stripes[STRIPES];
    for (int s = 0; s < STRIPES; s++)
        stripes[s] = (struct stripe_cases){.found = found};
    for (int q = 0; q < found->views.intact->named_count; q++)
        case_at(ctx, &found->cases, q, 0);
    parallel_for(ctx, (struct parallel_loop){.end = STRIPES,
                                             .threads = threads,
                                             .run = survey_stripe,
                                             .user = stripes,
                                             .task = "routing the states"});
    for (int s = 0; s < STRIPES; s++) {
        merge_stripe(ctx, &stripes[s].set, &found->cases);
        case_set_free(&stripes[s].set);
    }
    return keep_going(ctx) && describe_cases(ctx, found);
}

bool find_state_cases(buftail_context *ctx, const struct network *network,
                      struct state_limits limits, struct state_cases *found) {
    *found = (struct state_cases){0};
    if (!list_faults(ctx, network->model, &found->faults) ||
        (limits.counts_congestion && !view_base_init(ctx, network, &found->faults, &found->views)))
        return false;
    int most = affordable_states(network, &found->views, limits.effort);
    int own = found->faults.count < OWN_STATES ? OWN_STATES : found->faults.count + 1;
    found->states = choose_states(&found->faults, limits.unexplored,
                                  most < FEWEST_STATES ? most : FEWEST_STATES, most);
    found->own_probability = exp(choose_states(&found->faults, 0, own, own).sure);
    return !limits.counts_congestion || survey(ctx, found, limits.threads);
}

void state_cases_free(struct state_cases *found) {
    case_set_free(&found->cases);
    view_base_free(&found->views);
    faults_free(&found->faults);
    *found = (struct state_cases){0};
}
