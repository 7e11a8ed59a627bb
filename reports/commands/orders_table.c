/* The result of "size --horizon" for people: what to order, by when, and what is left unmet. */
#include "reports/commands/orders.h"
#include "reports/parts/measure_words.h"
#include "reports/write/text.h"
#include "support/containers/name_list.h"

static const char *price_text(struct report *out, double price) {
    return price == floor(price) && price < 1e15 ? count_text(out, (int64_t)price)
                                                 : phrase(out, "%.9g", price);
}

static const char *date_text(struct report *out, struct short_text date) {
    return phrase(out, "%s", date.text);
}

static const char *month_text(struct report *out, const struct order_plan *plan, int month) {
    return date_text(out, service_date(&plan->request.calendar, month));
}

static const char *goal_text(struct report *out, const struct order_plan *plan) {
    const struct size_request *request = &plan->request.size;
    return phrase(out, "%s at every queue until %s%s",
                  words_for(request->measure)->target(out, request),
                  month_text(out, plan, horizon_of(plan)),
                  request->under_failures ? ", also when any one link fails" : "");
}

static int count_unmet(const struct order_plan *plan, bool beyond_ports) {
    int count = 0;
    for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++)
        count += first_unmet_month(plan, site) != NONE && site->is_beyond_ports == beyond_ports;
    return count;
}

static const char *orders_text(struct report *out, const struct order_plan *plan) {
    if (plan->order_count == 0)
        return "Nothing is ordered";
    struct short_text first = order_date(&plan->request.calendar, plan->orders[0].month);
    return phrase(out, "Place %s for %s in all, %s%s", counted(out, plan->order_count, "order"),
                  price_text(out, plan->total_price), plan->order_count == 1 ? "" : "the first ",
                  is_late(plan, plan->orders) ? "at once" : phrase(out, "by %s", first.text));
}

static void write_lead(struct report *out, const struct order_plan *plan) {
    int by_budget = count_unmet(plan, false), by_ports = count_unmet(plan, true);
    const char *goal = goal_text(out, plan);
    const char *orders = orders_text(out, plan);
    if (by_budget > 0)
        paragraph(out, "The budget cannot keep %s, which would cost %s. %s, and %s short.", goal,
                  price_text(out, plan->full_price), orders,
                  phrase(out, "%s %s", counted(out, by_budget + by_ports, "link"),
                         by_budget + by_ports == 1 ? "falls" : "fall"));
    else if (by_ports > 0)
        paragraph(out,
                  "The ports on offer cannot keep %s. %s, and %s %s short. Add a faster port to "
                  "--ports.",
                  goal, orders, counted(out, by_ports, "link"), by_ports == 1 ? "falls" : "fall");
    else if (plan->order_count == 0)
        paragraph(out, "Nothing needs to be ordered to keep %s.", goal);
    else
        paragraph(out, "%s. Delivered in time, %s %s.", orders,
                  plan->order_count == 1 ? "it keeps" : "they keep", goal);
}

static void write_lateness(struct report *out, const struct order_plan *plan) {
    struct name_list names = {0};
    int count = 0;
    for (; count < plan->order_count && is_late(plan, &plan->orders[count]); count++) {
        bool is_named = false;
        for (int i = 0; i < count; i++)
            is_named |= plan->orders[i].site == plan->orders[count].site;
        if (!is_named)
            name_list_add(&names, "%s", plan->sites[plan->orders[count].site].name);
    }
    if (count > 0)
        paragraph(
            out,
            "It is already too late for %s, given the lead time. Ordered on %s, the ports are "
            "in service by %s, and %s will miss the target before then.",
            counted(out, count, "order"), month_text(out, plan, 0),
            month_text(out, plan, first_timely_month(&plan->request.calendar)),
            name_list_text(&names, "and"));
}

static const char *reason_text(struct report *out, const struct order_plan *plan,
                               const struct order *order) {
    const char *reason = order->reason == FOR_FAILURE ? phrase(out, "if %s fails", order->failure)
                         : order->reason == FOR_UPSTREAM ? "upgrade upstream"
                         : order->reason == FOR_TODAY    ? "needed now"
                                                         : "growth";
    if (order->needed_month == order->month)
        return reason;
    return phrase(out, "%s; the budget moves it from %s", reason,
                  month_text(out, plan, order->needed_month));
}

static void write_orders(struct report *out, const struct order_plan *plan) {
    static const struct column columns[] = {
        {"Order by", COLUMN_NUMBER}, {"In service", COLUMN_NUMBER},
        {"Link", COLUMN_TEXT},       {"Buy", COLUMN_NAME},
        {"Capacity", COLUMN_NUMBER}, {"Price", COLUMN_NUMBER},
        {"Why", COLUMN_TEXT},        {0}};
    struct listing listing =
        listing_begin(out, "Orders, with the capacity that each link then has:", columns);
    for (const struct order *order = plan->orders; order < plan->orders + plan->order_count;
         order++) {
        cell(&listing, is_late(plan, order)
                           ? "overdue"
                           : date_text(out, order_date(&plan->request.calendar, order->month)));
        cell(&listing, month_text(out, plan, order->month));
        cell(&listing, plan->sites[order->site].name);
        cell(&listing, phrase(out, "%s %d x %s", adds_members(order) ? "add" : "swap for",
                              ports_to_buy(&order->before, &order->after),
                              rate_text(out, order->after.speed)));
        cell(&listing, rate_text(out, order->after.speed * order->after.members));
        cell(&listing, price_text(out, price_of_change(&order->before, &order->after)));
        cell(&listing, reason_text(out, plan, order));
    }
    listing_end(&listing);
}

static void write_unmet(struct report *out, const struct order_plan *plan) {
    static const struct column columns[] = {{"Link", COLUMN_NAME},
                                            {"From", COLUMN_NUMBER},
                                            {"Months in all", COLUMN_NUMBER},
                                            {"Why", COLUMN_TEXT},
                                            {0}};
    struct listing listing = listing_begin(out, "Links that will miss the target:", columns);
    for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
        if (first_unmet_month(plan, site) == NONE)
            continue;
        cell(&listing, site->name);
        cell(&listing, month_text(out, plan, first_unmet_month(plan, site)));
        cell(&listing, count_text(out, unmet_months(plan, site)));
        cell(&listing, site->is_beyond_ports ? "no port on offer is enough" : "budget");
    }
    listing_end(&listing);
}

static void write_years(struct report *out, const struct order_plan *plan) {
    static const struct column columns[] = {
        {"Year from", COLUMN_NAME}, {"Orders", COLUMN_NUMBER}, {"Budget", COLUMN_NUMBER}, {0}};
    struct listing listing = listing_begin(out, "Spending, by the date of the order:", columns);
    for (int year = 0; plan->order_count > 0 && 12 * year < horizon_of(plan); year++) {
        double budget = plan->request.yearly_budgets[year];
        cell(&listing, month_text(out, plan, 12 * year));
        cell(&listing, price_text(out, plan->yearly_prices[year]));
        cell(&listing, isnan(budget) ? "" : price_text(out, budget));
    }
    listing_end(&listing);
}

static void write_bound(struct report *out, const struct order_plan *plan) {
    static const char condition[] = "unless it relies on upstream links to drop traffic";
    if (plan->order_count > 0 && count_unmet(plan, true) + count_unmet(plan, false) == 0) {
        if (plan->least_price >= plan->total_price * (1 - PRICE_TOLERANCE))
            paragraph(out, "No plan with these ports meets the target for less, %s.", condition);
        else
            paragraph(out,
                      "No plan with these ports meets the target for less than %s, %s. The rest of "
                      "the price is due to %slinks that are too close to the target to call.",
                      price_text(out, plan->least_price), condition,
                      plan->total_price > plan->full_price ? "the yearly budgets, or to " : "");
    }
    if (!plan->is_search_exact)
        paragraph(out, "There were too many ways to spend the budget to try them all, so a better "
                       "one may exist.");
}

static void write_assumptions(struct report *out, const struct order_plan *plan) {
    const char *least = phrase(out, "%.3g%%", 100 * plan->least_growth);
    paragraph(out,
              "Traffic starts from the given loads on %s, and grows by %s a year%s. A price covers "
              "both directions of a link, and ports that are swapped out earn no credit.",
              month_text(out, plan, 0),
              plan->least_growth == plan->most_growth
                  ? least
                  : phrase(out, "%s to %.3g%%", least, 100 * plan->most_growth),
              plan->follows_trend ? ", by the trend of the readings" : "");
}

void write_orders_table(struct report *out, const void *data) {
    const struct order_plan *plan = data;
    write_lead(out, plan);
    write_lateness(out, plan);
    write_orders(out, plan);
    write_unmet(out, plan);
    write_years(out, plan);
    write_bound(out, plan);
    write_assumptions(out, plan);
}
