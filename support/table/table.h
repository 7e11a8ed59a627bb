/* Tables as spreadsheets and programs save them, read row by row.
 *
 *     struct table *table = table_open_file(ctx, path, &format, TABLE_MEBIBYTES, &set, columns);
 *     while (table && table_next(table) && use(table_text(table, &columns[NAME]))) {}
 *     table_close(table);
 *     return keep_going(ctx);
 */
#ifndef SUPPORT_TABLE_TABLE_H
#define SUPPORT_TABLE_TABLE_H

#include "support/table/columns.h"
#include "support/table/format.h"
#include "support/table/row.h"

enum { TABLE_MEBIBYTES = 1024 };

struct table {
    buftail_context *ctx;
    struct input *own_input; /* NULL if it is borrowed */
    struct lines lines;
    char delimiter;
    struct row header, row;
    int width;           /* no row may have anything beyond this many cells */
    unsigned marks_seen; /* the decimal marks that numbers have shown */
    unsigned mark_given; /* by the user, or 0 */
    bool told_of_thousands, spaces_separate, has_preamble;
    bool tolerant; /* set it before binding if table_next_tolerant will read the rows */
};

/* How much a row looks like the header; 0 for not at all. */
typedef int header_score(const void *user, const struct row *row);

/* The header is the row near the top that scores highest with any delimiter. `expected` completes
 * "expected a header with ..." when none scores. It borrows the input. */
struct table *table_open(buftail_context *ctx, struct input *input,
                         const struct table_format *format, header_score *score, const void *user,
                         const char *expected);
void table_close(struct table *table);

/* Moves to the next row that is not blank, a comment or the header again. False at the end or
 * after an error: keep_going tells which. */
bool table_next(struct table *table);

/* Like table_next, but a row with a stray quote or too many cells is no error. It sets *damage to a
 * phrase, which is otherwise NULL. */
bool table_next_tolerant(struct table *table, const char **damage);

/* Like table_next, but the next call of that reads the same row again. */
bool table_peek(struct table *table);

/* Makes the current row the header, where a file holds several tables. */
void table_take_header(struct table *table);

/* The number of different kinds that the row names: a header_score for a column_set. */
int count_known_columns(const void *set, const struct row *row);

/* Finds the set's kinds in the header, and warns of the columns that will be ignored. */
bool table_bind(struct table *table, const struct column_set *set, struct table_column *columns);

/* Opens and binds. The path must outlive the table. */
struct table *table_open_file(buftail_context *ctx, const char *path,
                              const struct table_format *format, int most_mebibytes,
                              const struct column_set *set, struct table_column *columns);

/* Looks ahead in the numeric columns for the decimal mark. table_bind does this itself. */
bool table_sample_numbers(struct table *table, const struct table_column *columns, int count);

/* The current row's cell; "" when it is blank or there is no such column. */
static inline const char *table_text(const struct table *table, const struct table_column *column) {
    return row_cell(&table->row, column->index);
}

/* The cell in base units; NAN when it is blank or says "NA". The caller checks the range. */
bool table_number(struct table *table, const struct table_column *column, double *value);

/* The same, but returns what is wrong with the cell, or NULL. An ambiguous decimal mark is still an
 * error, since it concerns the whole table. */
const char *table_try_number(struct table *table, const struct table_column *column, double *value);

/* Records an error that quotes the cell, and is false. */
bool table_refuse(const struct table *table, const struct table_column *column,
                  const char *problem);

/* True for a label such as "Total", which marks a sum rather than data. */
bool is_total_label(const char *text);

#endif
