/* Traffic files: a table with a class in each row, or a demand matrix. */
#include "support/input.h"
#include "topology/traffic/builder.h"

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
    return builder->model->class_count > builder->first_class && !strchr(route, '>') &&
           !*table_text(table, &columns[FIELD_TARGET]) && (!*route || is_total_label(route)) &&
           is_total_label(row_cell(&table->row, row_next_filled(&table->row, 0)));
}

static bool add_rows(struct traffic_builder *builder, struct table *table,
                     const struct table_column *columns) {
    if (columns[FIELD_LOAD].index == NO_COLUMN && columns[FIELD_ARRIVALS].index == NO_COLUMN)
        return fail_at(builder->ctx, table->header.where,
                       "the table has no column 'load'; add the mean rate of each class, or "
                       "'arrivals' with 'duration'");
    while (table_next(table)) {
        struct class_fields fields;
        if (is_total(builder, table, columns))
            builder_remark(builder, TOTAL, table->row.where);
        else if (!fields_from_row(table, columns, FIELD_COUNT, &fields) ||
                 !builder_add(builder, &fields))
            return false;
    }
    return keep_going(builder->ctx);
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

bool traffic_add_file(struct traffic_builder *builder, const char *path) {
    buftail_context *ctx = builder->ctx;
    buftail_model *model = builder->model;
    int count_before = model->class_count;
    const char *kept_path = arena_text(ctx, &model->arena, path, strlen(path));
    struct input *input = kept_path ? input_open(ctx, kept_path, TABLE_MEBIBYTES) : NULL;
    if (!input)
        return false;
    struct table *table = table_open(
        ctx, input, &builder->request.tables, score_header, model,
        builder->without_routes
            ? "columns such as name, model, sources, rate, load, beta and duration"
            : "the columns route (or source and target) and load, or with node names for a matrix");
    bool done = table && add_table(builder, table);
    if (done && model->class_count == count_before)
        done = fail_at(ctx, table->header.where,
                       "there is no traffic below this header; add a row with a load above 0");
    table_close(table);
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
