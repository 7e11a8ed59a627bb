/* A budget makes this a multiple-choice knapsack with a dimension for each year. Dynamic
 * programming solves it twice over: a site's courses grow year by year, and the plan's site by
 * site. */
#include "studies/size/orders/schedule.h"

#include "support/order.h"

#include <stdlib.h>
#include <string.h>

/* Beyond this many courses, those whose spending is close are merged. */
enum { MOST_SITE_COURSES = 400, MOST_PLAN_COURSES = 1500 };

/* Some sites, or some years of one site, as decided so far. */
struct course {
    double spent[MOST_YEARS], price;
    double lateness; /* the sum of prices times their years */
    int unmet;
    int fitting;                  /* of a site's course, at the end of its last year */
    const struct course *earlier; /* without the last year, or the last site */
    const struct course *of_site; /* the last site's */
    uint64_t cell;                /* is equal for courses that can stand in for each other */
};

struct courses {
    struct course *items;
    int count;
    size_t room;
};

struct budget_search {
    struct order_plan *plan;
    struct arena arena;
    int year_count, year_starts[MOST_YEARS + 1]; /* the first month that each year orders for */
    double finest_cell;
};

static bool can_follow(const struct site *site, int before, int after) {
    return after == before ||
           (after > 0 && site->fittings[after].lasts > site->fittings[before].lasts);
}

/* Goes from one fitting to another within these months, by the steps of the last one's speed. */
static void schedule_steps(struct site *site, int from, int to, int first, int end) {
    const struct fitting *fittings = site->fittings;
    for (int month = first, now = from; month < end; month++) {
        if (fittings[now].lasts <= month) {
            now = to;
            while (now > 1 && fittings[now - 1].speed == fittings[to].speed &&
                   fittings[now - 1].lasts > month)
                now--;
        }
        site->in_service[month] = month == end - 1 ? to : now;
    }
}

static void add_up_prices(struct order_plan *plan) {
    plan->total_price = 0;
    memset(plan->yearly_prices, 0, sizeof plan->yearly_prices);
    for (int month = 0; month < horizon_of(plan); month++) {
        double price = 0;
        for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++)
            price += price_of_change(fitting_in(site, month - 1), fitting_in(site, month));
        plan->total_price += price;
        plan->yearly_prices[order_year(&plan->request.calendar, month)] += price;
    }
}

void schedule_freely(struct order_plan *plan) {
    for (struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
        const struct fitting *fittings = site->fittings;
        int best = 0;
        for (int i = 1; i < site->fitting_count; i++)
            if (fittings[i].lasts != fittings[best].lasts
                    ? fittings[i].lasts > fittings[best].lasts
                    : price_of_change(fittings, &fittings[i]) <=
                          price_of_change(fittings, &fittings[best]))
                best = i;
        schedule_steps(site, 0, best, 0, horizon_of(plan));
    }
    add_up_prices(plan);
}

static bool is_affordable(const struct order_request *request, const double *spent, double price) {
    for (int year = 0; year < MOST_YEARS; year++)
        if (spent[year] > request->yearly_budgets[year] * (1 + PRICE_TOLERANCE))
            return false;
    return !(price > request->size.budget * (1 + PRICE_TOLERANCE));
}

bool keeps_budgets(const struct order_plan *plan) {
    return is_affordable(&plan->request, plan->yearly_prices, plan->total_price);
}

static int best_first(const struct course *a, const struct course *b) {
    if (a->unmet != b->unmet)
        return a->unmet - b->unmet;
    if (fabs(a->price - b->price) > PRICE_TOLERANCE * a->price)
        return order_of(a->price, b->price);
    return order_of(b->lateness, a->lateness);
}

/* Keeps the best course of each cell of this size, in the order in which the cells came up. */
static bool merge_cells(buftail_context *ctx, struct courses *courses, double size) {
    size_t slot_count = 2 * (size_t)courses->count + 1;
    int *slots = allocate(ctx, slot_count, sizeof *slots), kept = 0;
    for (int i = 0; slots && i < courses->count; i++) {
        struct course course = courses->items[i];
        course.cell = (uint64_t)course.fitting;
        for (int year = 0; year < MOST_YEARS; year++) {
            course.cell = (course.cell + (uint64_t)fmin(round(course.spent[year] / size), 1e18)) *
                          UINT64_C(0x9e3779b97f4a7c15);
            course.cell ^= course.cell >> 29;
        }
        size_t slot = course.cell % slot_count;
        while (slots[slot] && courses->items[slots[slot] - 1].cell != course.cell)
            slot = (slot + 1) % slot_count;
        if (!slots[slot])
            courses->items[(slots[slot] = ++kept) - 1] = course;
        else if (best_first(&course, &courses->items[slots[slot] - 1]) < 0)
            courses->items[slots[slot] - 1] = course;
    }
    courses->count = kept;
    free(slots);
    return keep_going(ctx);
}

/* Moves the courses that are worth keeping into the arena. */
static bool settle(buftail_context *ctx, struct budget_search *search, int most,
                   struct courses *grown, struct courses *kept) {
    double size = search->finest_cell * 1e-6;
    bool merged = keep_going(ctx) && merge_cells(ctx, grown, size);
    size = search->finest_cell;
    while (merged && grown->count > most) {
        search->plan->is_search_exact = false;
        merged = merge_cells(ctx, grown, size);
        size *= 1.5;
    }
    kept->count = grown->count;
    kept->items = merged ? arena_copy(ctx, &search->arena, grown->items, (size_t)grown->count,
                                      sizeof *grown->items)
                         : NULL;
    free(grown->items);
    return kept->items != NULL;
}

static void offer(buftail_context *ctx, const struct budget_search *search,
                  const struct course *course, struct courses *grown) {
    if (is_affordable(&search->plan->request, course->spent, course->price) &&
        RESERVE(ctx, grown->items, grown->room, grown->count + 1))
        grown->items[grown->count++] = *course;
}

static const struct course NOTHING_BOUGHT = {0};

static struct course after_year(const struct budget_search *search, const struct site *site,
                                const struct course *earlier, int year, int fitting) {
    struct course course = *earlier;
    int first = search->year_starts[year], end = search->year_starts[year + 1];
    int lasts = site->fittings[fitting].lasts;
    course.earlier = earlier;
    course.fitting = fitting;
    course.spent[year] =
        price_of_change(&site->fittings[earlier->fitting], &site->fittings[fitting]);
    course.price += course.spent[year];
    course.lateness += year * course.spent[year];
    course.unmet += lasts >= end ? 0 : end - (lasts > first ? lasts : first);
    return course;
}

static bool list_site_courses(buftail_context *ctx, struct budget_search *search,
                              const struct site *site, struct courses *courses) {
    const struct course *earlier = &NOTHING_BOUGHT;
    courses->count = 1;
    for (int year = 0; year < search->year_count; year++) {
        struct courses grown = {0};
        for (int i = 0; i < courses->count; i++)
            for (int fitting = 0; fitting < site->fitting_count; fitting++) {
                struct course course = after_year(search, site, &earlier[i], year, fitting);
                if (can_follow(site, earlier[i].fitting, fitting))
                    offer(ctx, search, &course, &grown);
            }
        if (!settle(ctx, search, MOST_SITE_COURSES + site->fitting_count, &grown, courses))
            return false;
        earlier = courses->items;
    }
    return true;
}

static struct course with_site(const struct course *earlier, const struct course *own) {
    struct course course = {.price = earlier->price + own->price,
                            .lateness = earlier->lateness + own->lateness,
                            .unmet = earlier->unmet + own->unmet,
                            .earlier = earlier,
                            .of_site = own};
    for (int year = 0; year < MOST_YEARS; year++)
        course.spent[year] = earlier->spent[year] + own->spent[year];
    return course;
}

static const struct course *find_best_course(buftail_context *ctx, struct budget_search *search) {
    const struct course *earlier = &NOTHING_BOUGHT;
    struct courses courses = {.count = 1}, own = {0};
    for (int s = 0; s < search->plan->site_count; s++) {
        struct courses grown = {0};
        if (!list_site_courses(ctx, search, &search->plan->sites[s], &own))
            return NULL;
        for (int i = 0; i < courses.count; i++)
            for (int j = 0; own.items && j < own.count; j++) {
                struct course course = with_site(&earlier[i], &own.items[j]);
                offer(ctx, search, &course, &grown);
            }
        if (!settle(ctx, search, MOST_PLAN_COURSES, &grown, &courses))
            return NULL;
        earlier = courses.items;
    }
    const struct course *best = earlier;
    for (int i = 1; i < courses.count; i++)
        best = best_first(&earlier[i], best) < 0 ? &earlier[i] : best;
    return best;
}

/* Without yearly budgets, the whole horizon is one year. */
static void divide_into_years(struct budget_search *search) {
    const struct order_request *request = &search->plan->request;
    for (int month = 0; month < horizon_of(search->plan); month++) {
        int year = isnan(request->yearly_budgets[0]) ? 0 : order_year(&request->calendar, month);
        search->year_count = year + 1;
        search->year_starts[year + 1] = month + 1;
    }
}

bool schedule_within_budgets(buftail_context *ctx, struct order_plan *plan) {
    struct budget_search search = {.plan = plan, .finest_cell = INFINITY};
    for (int i = 0; i < plan->request.size.ports.count; i++)
        search.finest_cell = fmin(search.finest_cell, plan->request.size.ports.items[i].price);
    divide_into_years(&search);
    const struct course *course = find_best_course(ctx, &search);
    for (int s = plan->site_count - 1; course && s >= 0; s--, course = course->earlier) {
        const struct course *own = course->of_site;
        for (int year = search.year_count - 1; own && own->earlier && year >= 0;
             year--, own = own->earlier)
            schedule_steps(&plan->sites[s], own->earlier->fitting, own->fitting,
                           search.year_starts[year], search.year_starts[year + 1]);
    }
    add_up_prices(plan);
    arena_free(&search.arena);
    return keep_going(ctx);
}
