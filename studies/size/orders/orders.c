/* Each site is first judged on its own, which makes the sites independent but for the budget. The
 * plan is then checked in the whole network, and a site that misses there is surveyed again. */
#include "studies/size/orders/orders.h"

#include "evaluate/utilisation.h"
#include "studies/size/orders/fittings.h"
#include "studies/size/orders/growth.h"
#include "studies/size/orders/schedule.h"
#include "studies/size/orders/trial.h"
#include "support/parallel.h"
#include "topology/scenario/links.h"

#include <stdlib.h>

struct planning {
    struct order_plan *plan;
    struct site *surveyed;
    struct verdict *verdicts;
    bool *is_stale;       /* like the others, for each site */
    struct arena *arenas; /* for the names of failures */
    bool of_every_speed;
};

/* Two directed links are bought together if they are alike. */
static int partner_of(const buftail_model *model, int link) {
    int back = link_way_back(model, link);
    return back != NONE && model->links[back].capacity == model->links[link].capacity &&
                   link_members(&model->links[back]) == link_members(&model->links[link])
               ? back
               : NONE;
}

static bool add_queue(buftail_context *ctx, struct order_plan *plan, int q) {
    const buftail_model *model = plan->network->model;
    const struct queue *queue = &plan->network->queues[q];
    const struct link *link = queue->link == NONE ? NULL : &model->links[queue->link];
    for (struct site *site = plan->sites; link && site < plan->sites + plan->site_count; site++)
        if (site->links[0] == queue->link || site->links[1] == queue->link) {
            site->queues[1] = q;
            return true;
        }
    struct site *site = &plan->sites[plan->site_count++];
    *site = (struct site){.name = queue->name,
                          .node = link ? NONE : queue->node,
                          .links = {queue->link, link ? partner_of(model, queue->link) : NONE},
                          .queues = {q, NONE},
                          .is_parallel = link && model->single_path &&
                                         (model_count_links(model, link->from, link->to) > 1 ||
                                          model_count_links(model, link->to, link->from) > 1)};
    if (!RESERVE(ctx, site->fittings, site->fitting_room, 1))
        return false;
    site->fittings[site->fitting_count++] =
        (struct fitting){queue->capacity, link ? link_members(link) : 1, NAN, 0};
    return true;
}

static bool prepare(buftail_context *ctx, const buftail_model *model, struct order_plan *plan) {
    struct order_request *request = &plan->request;
    struct ports *ports = &request->size.ports;
    ports->items =
        arena_copy(ctx, &plan->arena, ports->items, (size_t)ports->count, sizeof *ports->items);
    request->growth = arena_format(ctx, &plan->arena, "%s", request->growth);
    plan->network = keep_going(ctx) ? network_build(ctx, model, 0) : NULL;
    if (!plan->network || !find_class_growth(ctx, plan) ||
        !ARENA_ARRAY(ctx, &plan->arena, plan->sites, plan->network->named_count))
        return false;
    warn_of_mixed_units(ctx, plan->network);
    for (int q = 0; q < plan->network->named_count; q++)
        if (is_reported(plan->network, q) && !add_queue(ctx, plan, q))
            return false;
    return request->size.measure != BY_OVERFLOW ||
           (require_buffers(ctx, plan->network) &&
            ARENA_ARRAY(ctx, &plan->arena, plan->at_end, plan->network->named_count));
}

static bool for_each_site(buftail_context *ctx, struct planning *run, const char *task,
                          void (*job)(buftail_context *ctx, void *user, int site, int worker)) {
    return parallel_for(
        ctx, (struct parallel_loop){.end = run->plan->site_count,
                                    .threads = run->plan->request.size.overflow.sampling.threads,
                                    .run = job,
                                    .user = run,
                                    .task = task});
}

static void survey_site(buftail_context *ctx, void *user, int s, int worker) {
    (void)worker;
    struct planning *run = user;
    if (!run->is_stale[s])
        return;
    struct site *found = &run->surveyed[s];
    *found = run->plan->sites[s];
    found->fittings = NULL;
    found->fitting_room = 0;
    found->fitting_count = 0;
    survey_fittings(ctx, run->plan, &run->plan->sites[s], run->of_every_speed, found);
}

static bool survey_stale_sites(buftail_context *ctx, struct planning *run) {
    struct order_plan *plan = run->plan;
    for_each_site(ctx, run, "following growth", survey_site);
    for (int s = 0; s < plan->site_count; s++) {
        if (run->surveyed[s].fittings) {
            struct site outdated = plan->sites[s];
            plan->sites[s] = run->surveyed[s];
            run->surveyed[s] = outdated;
        }
        free(run->surveyed[s].fittings);
        run->surveyed[s].fittings = NULL;
        run->is_stale[s] = false;
    }
    if (keep_going(ctx))
        schedule_freely(plan);
    return keep_going(ctx);
}

static bool schedule(buftail_context *ctx, struct planning *run) {
    struct order_plan *plan = run->plan;
    if (!survey_stale_sites(ctx, run))
        return false;
    if (!keeps_budgets(plan) && !run->of_every_speed) {
        run->of_every_speed = true;
        for (int s = 0; s < plan->site_count; s++)
            run->is_stale[s] = plan->sites[s].fittings[0].lasts < horizon_of(plan);
        if (!survey_stale_sites(ctx, run))
            return false;
    }
    plan->full_price = plan->total_price;
    plan->is_search_exact = true;
    return keeps_budgets(plan) || schedule_within_budgets(ctx, plan);
}

static struct trial planned_trial(const struct order_plan *plan, const struct site *site,
                                  int month) {
    return (struct trial){.plan = plan,
                          .time = month + 1,
                          .surroundings = AMONG_PLANNED,
                          .planned_month = month,
                          .site = site,
                          .fitting = site ? *fitting_in(site, month) : (struct fitting){0},
                          .is_precise = true};
}

static void refute(struct planning *run, int s, int month) {
    run->surveyed[s].refuted = *fitting_in(&run->plan->sites[s], month);
    run->surveyed[s].refuted.lasts = month;
    run->is_stale[s] = true;
}

/* A fitting is at its weakest in the last month that it serves. Before the end it is sampled again
 * only where other links could make it worse than it is on its own. */
static void check_site(buftail_context *ctx, void *user, int s, int worker) {
    (void)worker;
    struct planning *run = user;
    const struct site *site = &run->plan->sites[s];
    int last = horizon_of(run->plan) - 1;
    bool is_exposed =
        site->is_parallel || site->is_tried_in_place || has_deep_buffers(run->plan->network);
    for (int month = is_exposed ? 0 : last; month <= last && !run->is_stale[s] && keep_going(ctx);
         month++) {
        int lasts = fitting_in(site, month)->lasts;
        if (lasts <= month || (month < last && lasts > month + 1 &&
                               site->in_service[month + 1] == site->in_service[month]))
            continue;
        struct trial trial = planned_trial(run->plan, site, month);
        trial.is_intact = true;
        if ((month == last ? run->verdicts[s] : judge_site(ctx, &trial, NULL)).high > 1)
            refute(run, s, month);
    }
}

/* A coarse check usually passes, and only one that does not is made again in full. */
static bool judge_end(buftail_context *ctx, struct planning *run) {
    struct order_plan *plan = run->plan;
    struct trial trial = planned_trial(plan, NULL, horizon_of(plan) - 1);
    trial.is_coarse = true;
    bool judged = judge_network(ctx, &trial, run->verdicts, plan->at_end), passes = true;
    for (int s = 0; s < plan->site_count; s++)
        passes &= run->verdicts[s].high <= 1 || is_unmet(&plan->sites[s], trial.planned_month);
    trial.is_coarse = false;
    return judged && (passes || judge_network(ctx, &trial, run->verdicts, plan->at_end));
}

/* Returns whether the plan stands. */
static bool check_plan(buftail_context *ctx, struct planning *run) {
    struct order_plan *plan = run->plan;
    bool stands = judge_end(ctx, run) && for_each_site(ctx, run, "checking the plan", check_site);
    for (int s = 0; s < plan->site_count; s++)
        if (run->is_stale[s]) {
            plan->sites[s].refuted = run->surveyed[s].refuted;
            plan->sites[s].is_tried_in_place = true;
            stands = false;
        }
    return stands;
}

/* Whether the link would do, by the quick estimate, if those upstream stayed as they are. */
static bool is_shielded_today(buftail_context *ctx, struct trial trial) {
    static const double CLEAR_RISE = 3;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    double planned = estimate_trial(&quiet, &trial);
    trial.surroundings = AMONG_PRESENT;
    double present = estimate_trial(&quiet, &trial);
    return present <= 1 && planned > CLEAR_RISE * present;
}

static void find_reason(buftail_context *ctx, const struct order_plan *plan, struct arena *arena,
                        struct order *order) {
    struct trial trial = planned_trial(plan, &plan->sites[order->site], order->needed_month);
    trial.fitting = order->before;
    trial.is_precise = false;
    order->reason = order->needed_month == 0 ? FOR_TODAY : FOR_GROWTH;
    if (is_shielded_today(ctx, trial))
        order->reason = FOR_UPSTREAM;
    if (!plan->request.size.under_failures)
        return;
    trial.surroundings = ON_ITS_OWN;
    trial.is_intact = true;
    if (judge_site(ctx, &trial, NULL).high > 1)
        return;
    trial.is_intact = false;
    order->failure = judge_site(ctx, &trial, arena).failure;
    order->reason = order->failure ? FOR_FAILURE : order->reason;
}

static void explain_orders(buftail_context *ctx, void *user, int s, int worker) {
    (void)worker;
    struct planning *run = user;
    for (int i = 0; i < run->plan->order_count; i++)
        if (run->plan->orders[i].site == s)
            find_reason(ctx, run->plan, &run->arenas[s], &run->plan->orders[i]);
}

static bool list_orders(buftail_context *ctx, struct planning *run) {
    struct order_plan *plan = run->plan;
    int most = 0;
    for (int s = 0; s < plan->site_count; s++)
        most += plan->sites[s].fitting_count;
    if (!ARENA_ARRAY(ctx, &plan->arena, plan->orders, most))
        return false;
    for (int month = 0; month < horizon_of(plan); month++)
        for (int s = 0; s < plan->site_count; s++) {
            const struct fitting *before = fitting_in(&plan->sites[s], month - 1),
                                 *after = fitting_in(&plan->sites[s], month);
            if (after != before)
                plan->orders[plan->order_count++] =
                    (struct order){s, month, before->lasts, *before, *after, FOR_GROWTH, NULL};
        }
    for_each_site(ctx, run, "finding reasons", explain_orders);
    for (struct order *order = plan->orders; order < plan->orders + plan->order_count; order++)
        if (order->failure)
            order->failure = arena_format(ctx, &plan->arena, "%s", order->failure);
    for (int s = 0; s < plan->site_count; s++)
        arena_free(&run->arenas[s]);
    return keep_going(ctx);
}

static bool finish(buftail_context *ctx, struct order_plan *plan) {
    for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++)
        plan->least_price += site->least_price;
    struct trial trial = planned_trial(plan, NULL, horizon_of(plan) - 1);
    trial.time = 0;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    plan->final_model = trial_model(ctx, &trial);
    plan->final = plan->final_model ? network_build(&quiet, plan->final_model, 0) : NULL;
    return plan->final != NULL;
}

static bool make_plan(buftail_context *ctx, struct order_plan *plan) {
    enum { MOST_ROUNDS = 40 };
    struct planning run = {.plan = plan};
    if (!ARENA_ARRAY(ctx, &plan->arena, run.surveyed, plan->site_count) ||
        !ARENA_ARRAY(ctx, &plan->arena, run.verdicts, plan->site_count) ||
        !ARENA_ARRAY(ctx, &plan->arena, run.is_stale, plan->site_count) ||
        !ARENA_ARRAY(ctx, &plan->arena, run.arenas, plan->site_count))
        return false;
    for (int s = 0; s < plan->site_count; s++)
        run.is_stale[s] = true;
    for (int round = 0; round < MOST_ROUNDS && schedule(ctx, &run); round++)
        if (check_plan(ctx, &run))
            return list_orders(ctx, &run) && finish(ctx, plan);
    return keep_going(ctx) &&
           fail(ctx, BUFTAIL_BAD_INPUT,
                "no plan was found that holds in the whole network, as each upgrade moves the "
                "trouble to another link; try a shorter --horizon, or size without one");
}

struct order_plan *order_plan_run(buftail_context *ctx, const buftail_model *model,
                                  const struct order_request *request) {
    struct order_plan *plan = allocate(ctx, 1, sizeof *plan);
    if (!plan)
        return NULL;
    plan->request = *request;
    if (prepare(ctx, model, plan) && make_plan(ctx, plan))
        return plan;
    order_plan_free(plan);
    return NULL;
}

void order_plan_free(struct order_plan *plan) {
    if (!plan)
        return;
    for (int s = 0; s < plan->site_count; s++)
        free(plan->sites[s].fittings);
    network_free(plan->final);
    buftail_model_free(plan->final_model);
    network_free(plan->network);
    arena_free(&plan->arena);
    free(plan);
}
