/* Demand matrices: a row for each source and a column for each target. */
#include "support/containers/name_list.h"
#include "support/table/marks.h"
#include "topology/traffic/builder.h"
#include "topology/traffic/route.h"

#include <math.h>
#include <string.h>

enum { HEADS_COLUMN = 1, HEADS_ROW = 2 };

struct matrix {
    struct traffic_builder *builder;
    struct table *table;
    struct arena arena;
    int label_index;              /* NO_COLUMN when the rows follow the order of the columns */
    struct table_column *columns; /* one for each target */
    int *targets;
    int *remarks; /* the columns whose heading is no node */
    int target_count, remark_count, row_count, shift;
    unsigned char *roles; /* of each node so far */
};

static bool is_node(const buftail_model *model, const char *text) {
    return *text && model_match_node(model, text, strlen(text)) != NONE;
}

bool is_matrix_header(const buftail_model *model, const struct row *row) {
    int nodes = 0, others = 0;
    for (int i = row_next_filled(row, 0); i < row->count; i = row_next_filled(row, i + 1)) {
        const char *heading = row_cell(row, i);
        double number = 0;
        if (is_node(model, heading))
            nodes++;
        else if (i > 0 && !parse_quantity(heading, QUANTITY_RATE, &number))
            return false;
        else
            others += i > 0 && !is_total_label(heading);
    }
    return nodes + others >= 2 && nodes >= others;
}

static bool is_total(const struct matrix *matrix, const char *label, struct origin where) {
    if (is_node(matrix->builder->model, label) || !is_total_label(label))
        return false;
    builder_remark(matrix->builder, TOTAL, where);
    return true;
}

static int claim_node(struct matrix *matrix, const char *label, unsigned char role,
                      struct origin where) {
    buftail_context *ctx = matrix->builder->ctx;
    const char *line = role == HEADS_ROW ? "row" : "column";
    if (!*label) {
        fail_at(ctx, where, "a %s of the demand matrix has no heading; name its node", line);
        return NONE;
    }
    int node = find_route_node(ctx, matrix->builder->model, span_of(label), where);
    if (node == NONE)
        return NONE;
    if (matrix->roles[node] & role) {
        fail_at(ctx, where, "'%.200s' heads a second %s of the demand matrix; merge the two", label,
                line);
        return NONE;
    }
    matrix->roles[node] |= role;
    return node;
}

/* Needs the first row. The header may lack the corner cell, as R writes it; and then the rows may
 * lack their labels. Returns by how many cells the rows are shifted against the header. */
static int find_labels(struct matrix *matrix) {
    const struct table *table = matrix->table;
    if (!is_node(matrix->builder->model, row_cell(&table->header, 0))) {
        int first = row_next_filled(&table->row, 0);
        matrix->label_index = first <= row_next_filled(&table->header, 0) ? first : 0;
        return 0;
    }
    bool labelled = table->row.count > table->header.count;
    matrix->label_index = labelled ? 0 : NO_COLUMN;
    return labelled;
}

static bool read_targets(struct matrix *matrix) {
    int shift = matrix->shift;
    struct table *table = matrix->table;
    const struct row *header = &table->header;
    struct table_column column = {.kind = &class_columns.kinds[FIELD_LOAD]};
    const char *corner = row_cell(header, matrix->label_index - shift);
    column.has_unit = heading_unit(corner, QUANTITY_RATE, &column.unit);
    settle_load_unit(matrix->builder, corner, header->where, &column);
    if (!column.has_unit && !matrix->builder->request.load_unit && strpbrk(corner, "(["))
        warn_at(table->ctx, header->where,
                "'%.200s' names no unit of rate, so plain numbers are bit/s", corner);
    for (column.index = matrix->label_index + 1; column.index < table->width; column.index++) {
        const char *heading = row_cell(header, column.index - shift);
        if (is_total(matrix, heading, header->where))
            continue;
        if (!is_node(matrix->builder->model, heading)) {
            matrix->remarks[matrix->remark_count++] = column.index;
            continue;
        }
        int node = claim_node(matrix, heading, HEADS_COLUMN, header->where);
        if (node == NONE)
            return false;
        matrix->targets[matrix->target_count] = node;
        matrix->columns[matrix->target_count++] = column;
    }
    return true;
}

static bool add_cell(struct matrix *matrix, int source, int at) {
    struct table *table = matrix->table;
    const struct table_column *column = &matrix->columns[at];
    struct class_fields fields = blank_fields(table->row.where);
    const char *text = fields.text[FIELD_LOAD] = table_text(table, column);
    double *load = &fields.number[FIELD_LOAD];
    if (source == matrix->targets[at]) {
        if (strpbrk(text, "123456789"))
            builder_remark(matrix->builder, DIAGONAL, fields.where);
        else if (strchr(text, '0'))
            builder_remark(matrix->builder, ZERO_DEMAND, fields.where);
        return true;
    }
    if (!table_number(table, column, load) || !check_fields(table->ctx, &fields))
        return false;
    return traffic_add_demand(matrix->builder, source, matrix->targets[at],
                              isnan(*load) ? 0 : *load, fields.where);
}

/* A column that holds a load is meant for a node, and its heading is an error. */
static bool check_remarks(struct matrix *matrix) {
    const struct table *table = matrix->table;
    for (int i = 0; i < matrix->remark_count; i++) {
        const char *heading = row_cell(&table->header, matrix->remarks[i] - matrix->shift);
        const char *text = row_cell(&table->row, matrix->remarks[i]);
        struct span unit_text = span_trim(span_of(scan_marks(text).end));
        struct unit unit;
        bool is_load =
            is_digit(*text) && (!unit_text.length || lower_case(*unit_text.text) == 'e' ||
                                !parse_unit(unit_text, QUANTITY_RATE, &unit));
        if (is_load && !heading_is(heading, "remark|remarks|note|notes|comment|comments"))
            return claim_node(matrix, heading, HEADS_COLUMN, table->header.where) != NONE;
    }
    return true;
}

static void warn_of_remarks(const struct matrix *matrix) {
    const struct row *header = &matrix->table->header;
    struct name_list headings = {.count = 0};
    for (int i = 0; i < matrix->remark_count; i++)
        name_list_add(&headings, "'%s'", row_cell(header, matrix->remarks[i] - matrix->shift));
    if (headings.count)
        warn_at(matrix->table->ctx, header->where,
                "ignored the column%s %s, which name%s no node and hold%s no load",
                headings.count == 1 ? "" : "s", name_list_text(&headings, "and"),
                headings.count == 1 ? "s" : "", headings.count == 1 ? "s" : "");
}

static bool add_row(struct matrix *matrix) {
    const struct row *row = &matrix->table->row;
    const char *label = row_cell(row, matrix->label_index);
    if (is_total(matrix, label, row->where))
        return true;
    if (!check_remarks(matrix))
        return false;
    int source = NONE;
    if (matrix->label_index != NO_COLUMN)
        source = claim_node(matrix, label, HEADS_ROW, row->where);
    else if (matrix->row_count < matrix->target_count)
        source = matrix->targets[matrix->row_count];
    matrix->row_count++;
    for (int at = 0; source != NONE && at < matrix->target_count; at++)
        if (!add_cell(matrix, source, at))
            return false;
    return keep_going(matrix->table->ctx);
}

/* Half a matrix is often meant for both directions. */
static bool is_triangle(const struct matrix *matrix, int first_class, int *places) {
    const buftail_model *model = matrix->builder->model;
    int above = 0, below = 0;
    for (int at = 0; at < matrix->target_count; at++)
        places[matrix->targets[at]] = at;
    for (int c = first_class; c < model->class_count; c++) {
        bool rises = places[model->classes[c].source] < places[model->classes[c].target];
        above += rises;
        below += !rises;
    }
    return above + below >= 3 && (above == 0 || below == 0);
}

static bool check_shape(struct matrix *matrix, int first_class) {
    buftail_context *ctx = matrix->table->ctx;
    struct origin where = matrix->table->header.where;
    int *places = NULL;
    if (!ARENA_ARRAY(ctx, &matrix->arena, places, matrix->builder->model->node_count))
        return false;
    if (matrix->row_count != matrix->target_count && matrix->label_index == NO_COLUMN)
        return fail_at(ctx, where,
                       "this reads as a demand matrix with %d columns, but %d rows follow; start "
                       "each row with its node, or give a list the header source,target,load",
                       matrix->target_count, matrix->row_count);
    if (matrix->row_count != matrix->target_count)
        warn_at(ctx, where,
                "the demand matrix is not square: %d rows of sources, %d columns of targets",
                matrix->row_count, matrix->target_count);
    else if (is_triangle(matrix, first_class, places))
        warn_at(ctx, where,
                "only one triangle of the matrix is filled; each demand goes one way, from its row "
                "to its column");
    return true;
}

static bool read_matrix(struct matrix *matrix) {
    struct table *table = matrix->table;
    buftail_context *ctx = table->ctx;
    int first_class = matrix->builder->model->class_count;
    if (!ARENA_ARRAY(ctx, &matrix->arena, matrix->columns, table->width) ||
        !ARENA_ARRAY(ctx, &matrix->arena, matrix->targets, table->width) ||
        !ARENA_ARRAY(ctx, &matrix->arena, matrix->remarks, table->width) ||
        !ARENA_ARRAY(ctx, &matrix->arena, matrix->roles, matrix->builder->model->node_count))
        return false;
    table->width++;
    if (!table_peek(table))
        return keep_going(ctx);
    matrix->shift = find_labels(matrix);
    table->width += matrix->shift - 1;
    if (!read_targets(matrix) ||
        !table_sample_numbers(table, matrix->columns, matrix->target_count))
        return false;
    while (table_next(table))
        if (!add_row(matrix))
            return false;
    warn_of_remarks(matrix);
    return keep_going(ctx) && check_shape(matrix, first_class);
}

bool add_matrix(struct traffic_builder *builder, struct table *table) {
    struct matrix matrix = {.builder = builder, .table = table};
    bool done = read_matrix(&matrix);
    arena_free(&matrix.arena);
    return done;
}
