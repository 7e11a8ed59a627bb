/* The table that gives shared-risk groups their failure rates. */
#include "support/table/table.h"
#include "topology/import/rates.h"
#include "topology/scenario/links.h"

#include <math.h>
#include <stdlib.h>

enum { GROUP, MTBF, MTTR, UNAVAILABILITY, COLUMN_COUNT };
enum { MOST_MEBIBYTES = 16 };

static const struct column_spec kinds[COLUMN_COUNT] = {
    [GROUP] = {"srlg", .spellings = "srlg|group|riskgroup|name"},
    [MTBF] = {"mtbf", "mtbf", .numeric = true, .quantity = QUANTITY_TIME},
    [MTTR] = {"mttr", "mttr", .numeric = true, .quantity = QUANTITY_TIME},
    [UNAVAILABILITY] = {"unavailability", "unavailability", .numeric = true},
};
static const struct column_set group_columns = {kinds, COLUMN_COUNT, "note|notes|comment"};

/* The table reads the number, in its own decimal marks. NAN if the cell is blank. */
static bool read_time(struct table *table, const struct table_column *column, double *seconds) {
    if (!table_number(table, column, seconds))
        return false;
    struct span text = span_trim(span_of(table_text(table, column)));
    if (isnan(*seconds))
        return true;
    if (!column->has_unit && is_digit(text.text[text.length - 1]))
        return table_refuse(table, column, "the time has no unit; write it as 4h, 90d or 2y");
    return (*seconds > 0 && isfinite(*seconds)) ||
           table_refuse(table, column, "a mean time must be finite and above 0");
}

static bool read_share(struct table *table, const struct table_column *columns, double *share) {
    double mtbf, mttr;
    if (!read_time(table, &columns[MTBF], &mtbf) || !read_time(table, &columns[MTTR], &mttr) ||
        !table_number(table, &columns[UNAVAILABILITY], share))
        return false;
    if (!isnan(*share)) {
        const char *problem = parse_unavailability(format_exact(*share).text, share);
        return !problem || table_refuse(table, &columns[UNAVAILABILITY], problem);
    }
    *share = share_down(mtbf, mttr);
    return !isnan(*share) || fail_at(table->ctx, table->row.where,
                                     "the group lacks its %s; give both an mtbf and an mttr, or an "
                                     "unavailability",
                                     isnan(mtbf) ? "mtbf" : "mttr");
}

static bool is_used(const buftail_model *model, const char *group) {
    for (int l = 0; l < model->link_count; l++)
        if (members_in_risk_group(&model->links[l], group))
            return true;
    return false;
}

static bool read_row(struct table *table, const struct table_column *columns, buftail_model *model,
                     struct risk_group *group) {
    const char *name = table_text(table, &columns[GROUP]);
    if (!*name)
        return fail_at(table->ctx, table->row.where, "the row needs a group in the column 'srlg'");
    if (risk_group_downtime(model, name).source)
        return table_refuse(table, &columns[GROUP], "the group has a row already; remove one");
    if (!is_used(model, name))
        warn_at(table->ctx, table->row.where, "no link has '%.200s' in its attribute 'srlg'", name);
    *group = (struct risk_group){arena_format(table->ctx, &model->arena, "%s", name),
                                 {.source = RATE_GIVEN}};
    return group->name && read_share(table, columns, &group->downtime.share);
}

bool read_risk_groups(buftail_context *ctx, buftail_model *model,
                      const struct model_request *request) {
    if (!request->rates.risk_groups_path)
        return true;
    struct table_column columns[COLUMN_COUNT];
    struct table *table =
        table_open_file(ctx, request->rates.risk_groups_path, &request->traffic.tables,
                        MOST_MEBIBYTES, &group_columns, columns);
    struct risk_group *groups = NULL;
    size_t room = 0;
    while (table && table_next(table) && RESERVE(ctx, groups, room, model->risk_group_count + 1)) {
        model->risk_groups = groups;
        if (!read_row(table, columns, model, &groups[model->risk_group_count]))
            break;
        model->risk_group_count++;
    }
    table_close(table);
    model->risk_groups =
        arena_copy(ctx, &model->arena, groups, (size_t)model->risk_group_count, sizeof *groups);
    free(groups);
    return keep_going(ctx);
}
