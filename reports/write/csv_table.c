#include "reports/write/csv_table.h"

#include "reports/write/csv.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct csv_table csv_table_begin(struct report *out, const struct csv_column *columns) {
    struct csv_table table = {.out = out};
    /* CSV tells "inf" from an empty cell, and has no place for lists of classes. */
    out->keep_infinity = true;
    out->most_classes = 1;
    add_columns(&table, columns);
    return table;
}

void add_column(struct csv_table *table, struct csv_column column) {
    column.path = column.path ? column.path : column.title;
    if (RESERVE(table->out->ctx, table->columns, table->column_room, table->column_count + 1))
        table->columns[table->column_count++] = column;
}

void add_columns(struct csv_table *table, const struct csv_column *columns) {
    for (; columns && columns->title; columns++)
        add_column(table, *columns);
}

void add_columns_of(struct csv_table *table, const char *prefix, const char *path,
                    const struct csv_column *columns) {
    struct report *out = table->out;
    for (; columns->title; columns++) {
        const char *inner = columns->path ? columns->path : columns->title;
        add_column(table, (struct csv_column){phrase(out, "%s%s", prefix, columns->title),
                                              joined(out, path, ".", inner), columns->text});
    }
}

const json_t *member_at(const json_t *value, const char *path) {
    while (value && *path) {
        size_t length = strcspn(path, ".");
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, length);
        path += length + (path[length] == '.');
    }
    return value;
}

/* Undoes what put_number and put_exponent do for jansson's sake. */
static double number_of(const json_t *member) {
    double number = json_real_value(member);
    if (number == UNKNOWN_IN_TREE)
        return NAN;
    return fabs(number) == DBL_MAX ? copysign(INFINITY, number) : number;
}

static const char *words_of(struct report *out, const json_t *list) {
    const char *words = "";
    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_is_string(json_array_get(list, i)))
            words = joined(out, words, " ", json_string_value(json_array_get(list, i)));
    return words;
}

static void write_cell(struct report *out, const struct csv_column *column, const json_t *row) {
    const json_t *member = member_at(row, column->path);
    if (column->text)
        csv_text(out, column->text(out, member));
    else if (json_is_real(member))
        csv_number(out, number_of(member));
    else if (json_is_integer(member))
        csv_count(out, json_integer_value(member));
    else if (json_is_boolean(member))
        csv_flag(out, json_is_true(member));
    else
        csv_text(out, json_is_array(member) ? words_of(out, member) : json_string_value(member));
}

/* The titles, or else the row that has been filled. */
static void write_line(const struct csv_table *table) {
    if (!keep_going(table->out->ctx))
        return;
    for (size_t i = 0; i < table->column_count; i++)
        if (table->row)
            write_cell(table->out, &table->columns[i], table->row);
        else
            csv_text(table->out, table->columns[i].title);
    csv_end_row(table->out);
}

struct json next_row(struct csv_table *table) {
    write_line(table);
    json_decref(table->row);
    struct json row = json_root(table->out);
    table->row = row.value;
    return row;
}

void csv_table_end(struct csv_table *table) {
    write_line(table);
    json_decref(table->row);
    free(table->columns);
}
