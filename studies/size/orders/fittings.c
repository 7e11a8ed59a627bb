#include "studies/size/orders/fittings.h"

#include "studies/size/orders/trial.h"

/* After this many samples that the estimate chose, a search halves its bracket instead. */
enum { GUIDED_SAMPLES = 4 };

struct fitting_survey {
    const struct order_plan *plan;
    const struct site *site;
    struct site *found;
    double scale; /* the last sampled upper end over its quick estimate */
};

/* A search along time, or along the members that a bundle lacks of `fitting`'s. */
struct step_search {
    struct fitting fitting;
    bool drops_members;
    int met, missed;                   /* the bracket, whose ends are not tried */
    int surely_missed;                 /* the first step whose whole interval missed */
    double estimates[MOST_MONTHS + 2]; /* for each step; 0 until it is known */
};

static struct trial trial_at(const struct fitting_survey *survey, const struct step_search *search,
                             int step) {
    struct trial trial = {.plan = survey->plan,
                          .time = search->drops_members ? horizon_of(survey->plan) : step,
                          .surroundings =
                              survey->site->is_tried_in_place ? AMONG_PLANNED : ON_ITS_OWN,
                          .site = survey->site,
                          .fitting = search->fitting};
    trial.planned_month = trial.time - 1;
    trial.fitting.members -= search->drops_members ? step : 0;
    return trial;
}

static double estimate_at(buftail_context *ctx, const struct fitting_survey *survey,
                          struct step_search *search, int step) {
    struct trial trial = trial_at(survey, search, step);
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    if (search->estimates[step] == 0)
        search->estimates[step] = estimate_trial(&quiet, &trial);
    return search->estimates[step];
}

/* Small bundles are the likelier and the quicker to try, so members double from the fewest. */
static int middle_of(const struct step_search *search, int met, int missed) {
    int middle = met + (missed - met) / 2;
    int doubled = missed - 1 - (search->fitting.members - missed) / 2;
    return search->drops_members && doubled > middle ? doubled : middle;
}

/* The last step that meets the target by the scaled estimate, or else the first in the bracket. */
static int guess_step(buftail_context *ctx, const struct fitting_survey *survey,
                      struct step_search *search) {
    int met = search->met, missed = search->missed;
    while (missed - met > 1) {
        int step = middle_of(search, met, missed);
        double estimate = estimate_at(ctx, survey, search, step);
        if (isnan(estimate))
            return step;
        *(survey->scale * estimate <= 1 ? &met : &missed) = step;
    }
    return met > search->met ? met : met + 1;
}

static bool is_refuted(const struct site *site, const struct trial *trial) {
    return trial->fitting.speed == site->refuted.speed &&
           trial->fitting.members <= site->refuted.members && trial->time > site->refuted.lasts;
}

/* A close call at the end decides a price and not just a date, so it is sampled further. */
static struct verdict try_step(buftail_context *ctx, struct fitting_survey *survey,
                               struct step_search *search, int step) {
    struct trial trial = trial_at(survey, search, step);
    trial.has_margin = trial.is_precise = trial.time == horizon_of(survey->plan);
    struct verdict verdict = judge_site(ctx, &trial, NULL);
    double estimate = estimate_at(ctx, survey, search, step);
    if (isnormal(verdict.high / estimate) && verdict.value > 1e-2 && verdict.value < 1e2)
        survey->scale = verdict.high / estimate;
    if (verdict.low > 1 && step < search->surely_missed)
        search->surely_missed = step;
    bool hangs_on_seed = trial.is_precise && survey->plan->request.size.measure == BY_OVERFLOW &&
                         verdict.high > SEED_PROOF_SHARE;
    if (hangs_on_seed || is_refuted(survey->site, &trial))
        verdict.high = INFINITY;
    return verdict;
}

/* Only samples move the bracket, so a poor estimate costs time and no accuracy. */
static void close_bracket(buftail_context *ctx, struct fitting_survey *survey,
                          struct step_search *search) {
    for (int samples = 0; search->missed - search->met > 1 && keep_going(ctx); samples++) {
        int step = samples < GUIDED_SAMPLES ? guess_step(ctx, survey, search)
                                            : middle_of(search, search->met, search->missed);
        *(try_step(ctx, survey, search, step).high <= 1 ? &search->met : &search->missed) = step;
    }
}

/* It is known to last `least` months, and no more than `most`. */
static int find_lifetime(buftail_context *ctx, struct fitting_survey *survey,
                         struct fitting fitting, int least, int most) {
    struct step_search search = {.fitting = fitting, .met = least, .missed = most + 1};
    close_bracket(ctx, survey, &search);
    return search.met;
}

static struct fitting fitting_of(struct port port, int members) {
    return (struct fitting){port.speed, members, port.price, 0};
}

/* The fewest that add capacity. */
static int fewest_members(const struct fitting *present, struct port port) {
    return (int)fmin(floor(present->speed * present->members / port.speed * (1 + PRICE_TOLERANCE)),
                     MOST_BUNDLE_MEMBERS) +
           1;
}

static int most_members(const struct site *site) {
    return site->node == NONE ? MOST_BUNDLE_MEMBERS : 1;
}

/* The fewest members, up to `most`, that last to the end; or most + 1. Lowers the site's bound to
 * the price of the fewest that are not shown to miss. */
static int find_members(buftail_context *ctx, struct fitting_survey *survey, struct port port,
                        int most) {
    const struct fitting *present = &survey->found->fittings[0];
    int fewest = fewest_members(present, port), count = most - fewest + 1;
    if (count <= 0)
        return most + 1;
    struct step_search search = {.fitting = fitting_of(port, most),
                                 .drops_members = true,
                                 .met = -1,
                                 .missed = count,
                                 .surely_missed = count};
    close_bracket(ctx, survey, &search);
    for (int step = search.missed + 1; step < search.surely_missed && keep_going(ctx); step++)
        try_step(ctx, survey, &search, step);
    struct fitting unrefuted = fitting_of(port, most - search.surely_missed + 1);
    if (search.surely_missed > 0)
        survey->found->least_price =
            fmin(survey->found->least_price, price_of_change(present, &unrefuted));
    return most - search.met;
}

static bool add_fitting(buftail_context *ctx, struct site *site, struct fitting fitting) {
    if (!RESERVE(ctx, site->fittings, site->fitting_room, site->fitting_count + 1))
        return false;
    site->fittings[site->fitting_count++] = fitting;
    return true;
}

/* Each count of members that outlasts the one before. `enough` of them last to the end. */
static void add_steps(buftail_context *ctx, struct fitting_survey *survey, struct port port,
                      int enough) {
    int end = horizon_of(survey->plan), lasted = survey->found->fittings[0].lasts;
    for (int members = fewest_members(&survey->found->fittings[0], port);
         members <= enough && members <= most_members(survey->site) && keep_going(ctx); members++) {
        struct fitting fitting = fitting_of(port, members);
        fitting.lasts =
            members == enough ? end : find_lifetime(ctx, survey, fitting, lasted, end - 1);
        if (fitting.lasts > lasted && add_fitting(ctx, survey->found, fitting))
            lasted = fitting.lasts;
    }
}

/* Of ports with one speed, the first is the cheapest. */
static bool is_worth_buying(const struct ports *ports, int index) {
    return index == 0 || ports->items[index - 1].speed != ports->items[index].speed;
}

/* Faster ports come first and keep a tie, as they leave more room. */
static bool add_cheapest_steps(buftail_context *ctx, struct fitting_survey *survey) {
    const struct ports *ports = &survey->plan->request.size.ports;
    const struct fitting present = survey->found->fittings[0];
    struct fitting best = {0};
    double best_price = INFINITY;
    for (int i = ports->count - 1; i >= 0; i--) {
        struct port port = ports->items[i];
        double cheaper = ceil(best_price / port.price * (1 - PRICE_TOLERANCE)) - 1;
        int most = (int)fmin(most_members(survey->site),
                             cheaper + (port.speed == present.speed ? present.members : 0));
        int enough = is_worth_buying(ports, i) ? find_members(ctx, survey, port, most) : most + 1;
        if (enough <= most) {
            best = fitting_of(port, enough);
            best_price = price_of_change(&present, &best);
        }
    }
    if (best.members > 0)
        add_steps(ctx, survey, (struct port){best.speed, best.unit_price}, best.members);
    return best.members > 0;
}

static void add_all_steps(buftail_context *ctx, struct fitting_survey *survey) {
    const struct ports *ports = &survey->plan->request.size.ports;
    for (int i = 0; i < ports->count; i++)
        if (is_worth_buying(ports, i))
            add_steps(ctx, survey, ports->items[i],
                      find_members(ctx, survey, ports->items[i], most_members(survey->site)));
}

bool survey_fittings(buftail_context *ctx, const struct order_plan *plan, const struct site *site,
                     bool of_every_speed, struct site *found) {
    struct fitting_survey survey = {plan, site, found, 1};
    struct step_search search = {.fitting = site->fittings[0], .surely_missed = MOST_MONTHS + 1};
    int end = horizon_of(plan);
    search.missed = end + 1;
    close_bracket(ctx, &survey, &search);
    search.fitting.lasts = search.met;
    found->least_price = 0;
    found->is_beyond_ports = false;
    if (!add_fitting(ctx, found, search.fitting) || search.met == end)
        return keep_going(ctx);
    if (search.surely_missed > end && search.missed < end)
        try_step(ctx, &survey, &search, end);
    found->least_price = search.surely_missed <= end ? INFINITY : 0;
    if (of_every_speed || !add_cheapest_steps(ctx, &survey))
        add_all_steps(ctx, &survey);
    found->is_beyond_ports = true;
    for (int i = 0; i < found->fitting_count; i++)
        found->is_beyond_ports &= found->fittings[i].lasts < end;
    return keep_going(ctx);
}
