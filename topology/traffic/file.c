/* Traffic files: a table with a class in each row, a demand matrix, or a list of demands. */
#include "support/containers/child_index.h"
#include "support/input.h"
#include "topology/formats/formats.h"
#include "topology/traffic/builder.h"
#include "topology/traffic/listed.h"

#include <math.h>
#include <string.h>

/* Above the count of known columns in any row. */
enum { MATRIX_SCORE = FIELD_COUNT + 1 };

static bool names_ends(const struct row *row) {
    bool named[FIELD_COUNT] = {false};
    for (int i = row_next_filled(row, 0); i < row->count; i = row_next_filled(row, i + 1)) {
        int field = heading_kind(&class_columns, row_cell(row, i), NULL);
        if (field != NO_COLUMN)
            named[field] = true;
    }
    return named[FIELD_ROUTE] || (named[FIELD_SOURCE] && named[FIELD_TARGET]);
}

/* Nodes may be called Alpha and Beta, so a table must say where its traffic goes to beat a matrix.
 */
static int score_header(const void *model, const struct row *row) {
    int known = count_known_columns(&class_columns, row);
    if (known >= 2 && names_ends(row))
        return MATRIX_SCORE + known;
    return is_matrix_header(model, row) ? MATRIX_SCORE : known;
}

/* A sum comes after other rows and goes nowhere. */
static bool is_total(const struct traffic_builder *builder, const struct table *table,
                     const struct table_column *columns) {
    const char *route = table_text(table, &columns[FIELD_ROUTE]);
    return (builder->model->class_count > builder->first_class || builder->series.count) &&
           !strchr(route, '>') && !*table_text(table, &columns[FIELD_TARGET]) &&
           (!*route || is_total_label(route)) &&
           is_total_label(row_cell(&table->row, row_next_filled(&table->row, 0)));
}

/* Finds pairs that come again at another time than in the first row. */
struct repeat_finder {
    int time_column;
    char first_time[64];
    struct child_index pairs;
};

static int find_time_column(const struct table *table) {
    for (int i = 0; i < table->width; i++)
        if (heading_is(row_cell(&table->header, i),
                       "time|timestamp|ts|date|datetime|day|hour|week|month|period|interval|epoch"))
            return i;
    return NO_COLUMN;
}

static bool note_repeat(struct traffic_builder *builder, const struct row *row,
                        struct repeat_finder *finder) {
    const struct traffic_class *last = &builder->model->classes[builder->model->class_count - 1];
    const char *time = row_cell(row, finder->time_column);
    if (!*finder->first_time)
        snprintf(finder->first_time, sizeof finder->first_time, "%s", time);
    if (child_index_find(&finder->pairs, last->source, last->target) != NONE &&
        strncmp(time, finder->first_time, sizeof finder->first_time - 1) != 0)
        builder_remark(builder, REPEATED_PAIR, row->where);
    return child_index_add(builder->ctx, &finder->pairs, last->source, last->target) != NONE;
}

static bool add_row(struct traffic_builder *builder, struct table *table,
                    const struct table_column *columns, struct repeat_finder *finder) {
    struct class_fields fields;
    int count_before = builder->model->class_count;
    if (is_total(builder, table, columns)) {
        builder_remark(builder, TOTAL, table->row.where);
        return true;
    }
    if (!fields_from_row(table, columns, FIELD_COUNT, &fields))
        return false;
    if (builder->combining && heading_is(row_cell(&table->header, columns[FIELD_NAME].index), "id"))
        fields.text[FIELD_NAME] = "";
    return builder_add(builder, &fields) &&
           (!builder->has_times || builder->model->class_count == count_before ||
            note_repeat(builder, &table->row, finder));
}

static bool add_rows(struct traffic_builder *builder, struct table *table,
                     struct table_column *columns) {
    if (columns[FIELD_LOAD].index == NO_COLUMN && columns[FIELD_ARRIVALS].index == NO_COLUMN)
        return fail_at(builder->ctx, table->header.where,
                       "the table has no column 'load'; add the mean rate of each class, or "
                       "'arrivals' with 'duration'. For amounts, head their column 'load' and give "
                       "a unit such as --traffic-unit GB/5min");
    settle_load_unit(builder, row_cell(&table->header, columns[FIELD_LOAD].index),
                     table->header.where, &columns[FIELD_LOAD]);
    struct repeat_finder finder = {.time_column = find_time_column(table)};
    builder->has_times = finder.time_column != NO_COLUMN && !builder->without_routes;
    begin_combining(builder);
    while (table_next(table) && add_row(builder, table, columns, &finder)) {
    }
    child_index_free(&finder.pairs);
    return keep_going(builder->ctx) && add_combined(builder);
}

static bool add_table(struct traffic_builder *builder, struct table *table) {
    struct table_column columns[FIELD_COUNT];
    if (builder->without_routes)
        return table_bind(table, &class_columns, columns) && add_rows(builder, table, columns);
    if (score_header(builder->model, &table->header) == MATRIX_SCORE)
        return add_matrix(builder, table);
    if (!table_bind(table, &class_columns, columns))
        return false;
    if (names_ends(&table->header))
        return add_rows(builder, table, columns);
    return fail_at(builder->ctx, table->header.where,
                   "the table does not say where its traffic goes; add a column 'route', or "
                   "'source' and 'target'%s",
                   columns[FIELD_SHARE].index == NO_COLUMN ? "" : ", or pass this file to --mix");
}

static bool add_table_file(struct traffic_builder *builder, struct input *input) {
    int count_before = builder->model->class_count;
    struct table *table = table_open(
        builder->ctx, input, &builder->request.tables, score_header, builder->model,
        builder->without_routes
            ? "columns such as name, model, sources, rate, load, beta and duration"
            : "the columns route (or source and target) and load, or with node names for a matrix");
    bool done = table && add_table(builder, table);
    if (done && builder->model->class_count == count_before)
        done = fail_at(builder->ctx, table->header.where,
                       "there is no traffic below this header; add a row with a load above 0");
    table_close(table);
    return done;
}

static bool add_demand_file(struct traffic_builder *builder, struct input *input,
                            const struct file_format *format) {
    buftail_context *ctx = builder->ctx;
    struct origin file = {.file = input_file(input)};
    if (builder->without_routes)
        return fail_at(ctx, file,
                       "this is %s and not a table of classes; give it with --network and --queue",
                       format->name);
    int count_before = builder->model->class_count;
    struct arena names = {0};
    struct model_request request = {.traffic = builder->request};
    struct document document = document_begin(ctx, &names, file.file);
    bool done =
        format->read(ctx, input, &request, &document) && traffic_add_listed(builder, &document);
    document_free(&document);
    arena_free(&names);
    return done &&
           (builder->model->class_count > count_before ||
            fail_at(ctx, file, "this is %s without any demand above 0; give one that has some",
                    format->name));
}

bool traffic_add_file(struct traffic_builder *builder, const char *path) {
    buftail_context *ctx = builder->ctx;
    const char *kept_path = arena_text(ctx, &builder->model->arena, path, strlen(path));
    struct input *input = kept_path ? input_open(ctx, kept_path, TABLE_MEBIBYTES) : NULL;
    const struct file_format *format = input ? identify_format(ctx, input, FOR_TRAFFIC) : NULL;
    bool done =
        format && (format->syntax == SYNTAX_TABLE ? add_table_file(builder, input)
                                                  : add_demand_file(builder, input, format));
    input_close(input);
    return done;
}

static bool add_unrouted(buftail_context *ctx, buftail_model *model, const char *path,
                         const struct traffic_request *request) {
    const char *name = input_name(path);
    model->path = arena_text(ctx, &model->arena, name, strlen(name));
    struct traffic_builder *builder =
        model->path ? traffic_builder_open(ctx, model, request) : NULL;
    if (!builder)
        return false;
    builder->without_routes = true;
    bool done = traffic_add_file(builder, path);
    traffic_builder_close(builder);
    return done;
}

buftail_model *traffic_load_classes(buftail_context *ctx, const char *path,
                                    const struct traffic_request *request) {
    buftail_model *model = model_new(ctx);
    if (model && add_unrouted(ctx, model, path, request))
        return model;
    buftail_model_free(model);
    return NULL;
}
