#include "reports/commands/optimize_weights.h"

#include "reports/write/csv.h"
#include "reports/write/csv_table.h"
#include "reports/write/text.h"
#include "studies/optimize/weight_search.h"
#include "topology/scenario/scenario.h"

enum { CHANGE_ROWS = 30 };

static double old_weight(const struct optimization *optimization, int direction) {
    return direction_weight(optimization->comparison.before.network->model, direction);
}

/* Like its queue. A scenario also numbers the first of several parallel links. */
static const char *direction_name(struct report *out, const struct optimization *optimization,
                                  int direction, bool for_scenario) {
    const struct network *network = optimization->comparison.before.network;
    const buftail_model *model = network->model;
    const struct link *link = &model->links[direction / 2];
    int from = direction % 2 ? link->to : link->from, to = direction % 2 ? link->from : link->to;
    int ordinal = network->link_ordinals[direction];
    const char *name = phrase(out, "%s>%s", model->nodes[from].name, model->nodes[to].name);
    return ordinal > 1 || (for_scenario && model_count_links(model, from, to) > 1)
               ? phrase(out, "%s#%d", name, ordinal)
               : name;
}

void write_weight_changes(struct report *out, const struct optimization *optimization) {
    static const struct column columns[] = {
        {"Link", COLUMN_NAME}, {"Old weight", COLUMN_NUMBER}, {"New weight", COLUMN_NUMBER}, {0}};
    struct listing listing = listing_begin(out, "Weight changes, each in one direction:", columns);
    for (int i = 0; i < listing_rows(&listing, optimization->change_count, CHANGE_ROWS); i++) {
        int direction = optimization->changed[i];
        cell(&listing, direction_name(out, optimization, direction, false));
        cell(&listing, phrase(out, "%.9g", old_weight(optimization, direction)));
        cell(&listing, phrase(out, "%.0f", optimization->weights[direction]));
    }
    listing_end(&listing);
}

static void put_change(struct json object, const struct optimization *optimization, int direction) {
    put_text(object, "link", direction_name(object.out, optimization, direction, false));
    put_count(object, "weight", (int64_t)optimization->weights[direction]);
    put_number(object, "old_weight", old_weight(optimization, direction));
}

void put_weight_changes(struct json list, const struct optimization *optimization) {
    for (int i = 0; i < optimization->change_count; i++)
        put_change(put_object(list, NULL), optimization, optimization->changed[i]);
}

static const struct csv_column change_columns[] = {
    {.title = "link"}, {.title = "weight"}, {.title = "old_weight"}, {0}};

void write_weights_csv(struct report *out, const struct optimization *optimization) {
    struct csv_table table = csv_table_begin(out, change_columns);
    for (int i = 0; i < optimization->change_count; i++)
        put_change(next_row(&table), optimization, optimization->changed[i]);
    csv_table_end(&table);
}

static void write_row(struct report *out, const struct optimization *optimization, int direction,
                      const char *note) {
    csv_text(out, change_syntaxes[CHANGE_SET_WEIGHT].word);
    csv_text(out, direction_name(out, optimization, direction, true));
    csv_text(out, phrase(out, "%.17g", optimization->weights[direction]));
    csv_text(out, note);
    csv_end_row(out);
}

/* The way back of an undirected link would follow, unless it is set as well. */
void write_weight_scenario(struct report *out, const struct optimization *optimization) {
    for (int i = 0; i < optimization->change_count; i++) {
        int direction = optimization->changed[i], back = direction ^ 1;
        write_row(out, optimization, direction,
                  phrase(out, "was %.9g", old_weight(optimization, direction)));
        if (isfinite(optimization->weights[back]) &&
            optimization->weights[back] == old_weight(optimization, back))
            write_row(out, optimization, back, "stays");
    }
}
