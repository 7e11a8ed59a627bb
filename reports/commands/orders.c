/* The result of "size --horizon" in the formats that programs read. */
#include "reports/commands/orders.h"

#include "reports/commands/studies.h"
#include "reports/parts/figure.h"
#include "reports/parts/graphml.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"
#include "studies/size/orders/orders.h"

static const char *const reason_names[] = {[FOR_GROWTH] = "growth",
                                           [FOR_TODAY] = "today",
                                           [FOR_FAILURE] = "failure",
                                           [FOR_UPSTREAM] = "upstream"};

static void put_order(struct json object, const struct order_plan *plan,
                      const struct order *order) {
    const struct calendar *calendar = &plan->request.calendar;
    const struct site *site = &plan->sites[order->site];
    const struct queue *queue = &plan->network->queues[site->queues[0]];
    const struct node *nodes = plan->network->model->nodes;
    put_text(object, "link", site->name);
    put_text(object, "source", nodes[queue->node].name);
    put_text(object, "target", queue->far_node == NONE ? NULL : nodes[queue->far_node].name);
    put_count(object, "month", order->month);
    put_text(object, "order_by", order_date(calendar, order->month).text);
    put_text(object, "in_service", service_date(calendar, order->month).text);
    put_text(object, "action", adds_members(order) ? "add" : "replace");
    struct json ports = put_object(object, "ports");
    put_number(ports, "speed", order->after.speed);
    put_count(ports, "count", ports_to_buy(&order->before, &order->after));
    put_number(object, "unit_price", order->after.unit_price);
    put_number(object, "price", price_of_change(&order->before, &order->after));
    put_count(object, "members", order->after.members);
    put_number(object, "capacity", order->after.speed * order->after.members);
    put_number(object, "capacity_before", order->before.speed * order->before.members);
    put_text(object, "reason", reason_names[order->reason]);
    put_text(object, "failure", order->failure);
    put_count(object, "needed_month", order->needed_month);
    put_flag(object, "late", is_late(plan, order));
}

static void put_years(struct json list, const struct order_plan *plan) {
    const struct calendar *calendar = &plan->request.calendar;
    for (int year = 0; 12 * year < calendar->months; year++) {
        struct json item = put_object(list, NULL);
        put_text(item, "start", service_date(calendar, 12 * year).text);
        put_number(item, "price", plan->yearly_prices[year]);
        put_number(item, "budget", plan->request.yearly_budgets[year]);
    }
}

/* Each is the months from `first` up to `end`. */
static void put_spells(struct json list, const struct order_plan *plan, const struct site *site) {
    for (int month = 0; month < horizon_of(plan); month++) {
        int first = month;
        while (month < horizon_of(plan) && is_unmet(site, month))
            month++;
        if (month > first) {
            struct json spell = put_object(list, NULL);
            put_count(spell, "first", first);
            put_count(spell, "end", month);
        }
    }
}

/* Returns whether there is any. */
static bool put_unmet(struct json list, const struct order_plan *plan) {
    bool any = false;
    for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
        int month = first_unmet_month(plan, site);
        if (month == NONE)
            continue;
        struct json item = put_object(list, NULL);
        put_text(item, "link", site->name);
        put_count(item, "month", month);
        put_text(item, "from", service_date(&plan->request.calendar, month).text);
        put_count(item, "months", unmet_months(plan, site));
        put_text(item, "reason", site->is_beyond_ports ? "ports" : "budget");
        put_spells(put_list(item, "spells"), plan, site);
        any = true;
    }
    return any;
}

static void put_queues(struct json list, const struct order_plan *plan) {
    for (int q = 0; q < plan->network->named_count; q++) {
        const struct queue *now = &plan->network->queues[q];
        struct queue last = plan->final->queues[q];
        struct json item = put_object(list, NULL);
        put_text(item, "name", now->name);
        put_number(item, "capacity", now->capacity * now->members);
        put_number(item, "needed", last.capacity * last.members);
        put_flag(item, "upgrade", last.capacity != now->capacity || last.members != now->members);
        if (!plan->at_end)
            continue;
        const struct judged_queue *judged = &plan->at_end[q];
        last.load = judged->mean_load;
        put_overflow_and_loss(put_object(item, "after"), &last,
                              &(struct queue_risk){.overflow = judged->overflow,
                                                   .loss_rate = judged->loss_rate,
                                                   .elastic = judged->elastic});
    }
}

static void write_json(struct json root, const void *data) {
    const struct order_plan *plan = data;
    put_model_summary(root, plan->network->model);
    put_size_goal(root, &plan->request.size);
    put_text(root, "start", service_date(&plan->request.calendar, 0).text);
    put_count(root, "horizon", horizon_of(plan));
    put_number(root, "least_growth", plan->least_growth);
    put_number(root, "most_growth", plan->most_growth);
    put_number(root, "total_price", plan->total_price);
    put_number(root, "full_price", plan->full_price);
    put_number(root, "least_price", plan->least_price);
    put_flag(root, "budget_search_is_exact", plan->is_search_exact);
    struct json orders = put_list(root, "orders");
    for (int i = 0; i < plan->order_count; i++)
        put_order(put_object(orders, NULL), plan, &plan->orders[i]);
    put_years(put_list(root, "years"), plan);
    bool falls_short = put_unmet(put_list(root, "unmet"), plan);
    put_flag(root, "meets_target",
             !falls_short && !(plan->order_count > 0 && is_late(plan, plan->orders)));
    put_queues(put_list(root, "queues"), plan);
}

static const struct csv_column columns[] = {{.title = "order_by"},
                                            {.title = "in_service"},
                                            {.title = "month"},
                                            {.title = "link"},
                                            {.title = "source"},
                                            {.title = "target"},
                                            {.title = "action"},
                                            {.title = "speed", .path = "ports.speed"},
                                            {.title = "count", .path = "ports.count"},
                                            {.title = "unit_price"},
                                            {.title = "price"},
                                            {.title = "members"},
                                            {.title = "capacity"},
                                            {.title = "reason"},
                                            {.title = "failure"},
                                            {.title = "late"},
                                            {0}};

static void write_csv(struct report *out, const void *data) {
    const struct order_plan *plan = data;
    struct csv_table table = csv_table_begin(out, columns);
    for (int i = 0; i < plan->order_count; i++)
        put_order(next_row(&table), plan, &plan->orders[i]);
    csv_table_end(&table);
}

static const struct network *present(const void *data) {
    return ((const struct order_plan *)data)->network;
}

static void write_final_model(struct report *out, const void *data) {
    write_graphml(out, ((const struct order_plan *)data)->final, NULL);
}

static void free_plan(void *data) { order_plan_free(data); }

const struct result_kind orders_kind = {
    .command = "size",
    .table = write_orders_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_plan,
    .other_formats = (const struct named_format[]){{"graphml", write_final_model}, {0}},
    .network = present,
};
