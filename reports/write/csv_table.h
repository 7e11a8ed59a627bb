/* CSV that is derived from JSON. Each row is built as a JSON object, by the function that also
 * writes it into the result, and a table of columns says which of its members the CSV shows:
 *
 *     static const struct csv_column columns[] = {
 *         {.title = "name"}, {.title = "release_via", .path = "release.via"}, {0}};
 *     struct csv_table table = csv_table_begin(out, columns);
 *     for (int q = 0; q < queue_count; q++)
 *         put_queue_fields(next_row(&table), q);
 *     csv_table_end(&table);
 *
 * A row may be given further members, for columns that the result's JSON does not have. */
#ifndef REPORTS_WRITE_CSV_TABLE_H
#define REPORTS_WRITE_CSV_TABLE_H

#include "reports/write/json.h"

/* A member that is null or absent leaves its cell empty, and a list of words is joined by spaces.
 */
struct csv_column {
    const char *title;
    /* Keys and places in lists, such as "tail.0.low". NULL means the title, and "" the row. */
    const char *path;
    /* NULL, or makes the cell's text from the member, which may be NULL. */
    const char *(*text)(struct report *out, const json_t *member);
};

struct csv_table {
    struct report *out;
    struct csv_column *columns;
    size_t column_count, column_room;
    json_t *row; /* NULL until the titles are written */
};

/* A column without a title ends the columns. More can be added until the first row. */
struct csv_table csv_table_begin(struct report *out, const struct csv_column *columns);
void add_column(struct csv_table *table, struct csv_column column);
void add_columns(struct csv_table *table, const struct csv_column *columns);

/* Columns for the object at `path`. Their titles start with `prefix`. */
void add_columns_of(struct csv_table *table, const char *prefix, const char *path,
                    const struct csv_column *columns);

/* An empty object to fill. It is written when the next row starts, or the table ends. */
struct json next_row(struct csv_table *table);
void csv_table_end(struct csv_table *table);

/* For `text` functions. NULL if the path leads nowhere. */
const json_t *member_at(const json_t *value, const char *path);

#endif
