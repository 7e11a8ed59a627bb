#include "topology/states/likely.h"

#include <float.h>
#include <math.h>

/* No state below this log probability, about 1e-20, is ever looked at. */
static const double LEAST_LOG = -46;

/* It brings `sure` and `least` within a few percent of each other. */
enum { BISECTIONS = 11 };

/* Only components that are down most of the time make a search pass many states that it skips. */
enum { MOST_STEPS = 100000000 };

struct state_search {
    struct likely_states states; /* its quota counts down, and its count up */
    int most;
    int steps_left;
    long double explored;
    bool left_any;
    struct fault_set set;
    int stripe;
    fault_set_visitor *visitor;
    void *user;
};

/* False to stop the search. */
static bool meet_state(struct state_search *search, double log_probability) {
    struct likely_states *states = &search->states;
    if (search->set.count > 0 && log_probability < states->sure) {
        if (log_probability < states->least || states->quota == 0) {
            search->left_any = true;
            return true;
        }
        states->quota--;
    }
    int number = states->count++;
    search->set.probability = exp(log_probability);
    search->explored += search->set.probability;
    if (search->visitor && number % STRIPES == search->stripe)
        return search->visitor(&search->set, number, search->user);
    return states->count <= search->most;
}

static bool can_join(const struct faults *faults, const struct fault_set *set, int fault) {
    for (int i = 0; i < set->count; i++)
        if (faults->items[set->faults[i]].exclusive == faults->items[fault].exclusive)
            return false;
    return true;
}

/* Meets the state, and then all that add later faults to it. */
static bool search_from(struct state_search *search, double log_probability) {
    const struct faults *faults = search->states.faults;
    struct fault_set *set = &search->set;
    if (!meet_state(search, log_probability))
        return false;
    for (int f = set->count ? set->faults[set->count - 1] + 1 : 0; f < faults->count; f++) {
        if (!can_join(faults, set, f))
            continue;
        double joined = log_probability + faults->items[f].log_odds;
        if (set->count == MOST_AT_ONCE || --search->steps_left < 0 ||
            joined + faults->log_boosts[f + 1] <
                (search->states.quota ? search->states.least : search->states.sure)) {
            search->left_any = true;
            break;
        }
        set->faults[set->count++] = f;
        bool goes_on = search_from(search, joined);
        set->count--;
        if (!goes_on)
            return false;
    }
    return true;
}

static struct state_search search_states(struct likely_states states, int most, int stripe,
                                         fault_set_visitor *visitor, void *user) {
    struct state_search search = {.states = states,
                                  .most = most,
                                  .steps_left = MOST_STEPS,
                                  .stripe = stripe,
                                  .visitor = visitor,
                                  .user = user};
    search.states.count = 0;
    search_from(&search, states.faults->log_intact);
    return search;
}

/* The count is above `most` if the search was cut short. */
static struct likely_states count_states(struct likely_states states, int most) {
    struct state_search search = search_states(states, most, NONE, NULL, NULL);
    states.count = search.states.count;
    states.unexplored = search.left_any ? fmax(DBL_EPSILON, (double)(1 - search.explored)) : 0;
    return states;
}

struct likely_states choose_states(const struct faults *faults, double unexplored, int fewest,
                                   int most) {
    struct likely_states few =
        count_states((struct likely_states){faults, .sure = 0, .least = 0}, most);
    struct likely_states many =
        count_states((struct likely_states){faults, .sure = LEAST_LOG, .least = LEAST_LOG}, most);
    if (many.count <= fewest)
        return many;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (few.sure + many.sure) / 2;
        struct likely_states tried =
            count_states((struct likely_states){faults, .sure = middle, .least = middle}, most);
        bool is_enough =
            tried.count > most || (tried.unexplored <= unexplored && tried.count >= fewest);
        *(is_enough ? &many : &few) = tried;
    }
    /* Equal rates make many states equally likely, and only some of them may be needed. */
    double needed = fmax((few.unexplored - unexplored) / exp(many.sure), fewest - few.count);
    few.least = many.sure;
    few.quota = (int)fmax(0, fmin(ceil(needed), most - few.count));
    return count_states(few, most);
}

void visit_stripe(const struct likely_states *states, int stripe, fault_set_visitor *visitor,
                  void *user) {
    search_states(*states, states->count, stripe, visitor, user);
}
