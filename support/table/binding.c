/* Matching a table's header to the columns that a reader knows. */
#include "support/table/table.h"

#include <stdint.h>
#include <string.h>

enum { LIST_BYTES = 400 };

/* Names for a message; "..." stands for those that do not fit. */
struct list {
    char text[LIST_BYTES + sizeof ", ..."];
    int count;
    bool full;
};

static void list_add(struct list *list, const char *quote, const char *item) {
    size_t used = strlen(list->text);
    const char *comma = list->count++ ? ", " : "";
    if (list->full)
        return;
    list->full = used + strlen(item) + strlen(", ''") >= LIST_BYTES;
    if (list->full)
        snprintf(list->text + used, sizeof list->text - used, "%s...", comma);
    else
        snprintf(list->text + used, sizeof list->text - used, "%s%s%s%s", comma, quote, item,
                 quote);
}

static struct list known_names(const struct column_set *set) {
    struct list names = {.count = 0};
    for (int k = 0; k < set->count; k++)
        if (*set->kinds[k].spellings)
            list_add(&names, "", set->kinds[k].name);
    return names;
}

int count_known_columns(const void *set, const struct row *row) {
    uint64_t seen = 0;
    for (int i = row_next_filled(row, 0); i < row->count; i = row_next_filled(row, i + 1)) {
        int kind = heading_kind(set, row_cell(row, i), NULL);
        if (kind != NO_COLUMN)
            seen |= UINT64_C(1) << kind;
    }
    return __builtin_popcountll(seen);
}

static bool is_read(const struct column_set *set, const struct table_column *columns, int index) {
    for (int k = 0; k < set->count; k++)
        if (columns[k].index == index)
            return true;
    return false;
}

/* Blank headings on the left are a margin or row numbers. */
static void warn_of_ignored(const struct table *table, const struct column_set *set,
                            const struct table_column *columns) {
    struct list ignored = {.count = 0};
    for (int i = row_next_filled(&table->header, 0); i < table->width; i++) {
        const char *heading = row_cell(&table->header, i);
        if (!is_read(set, columns, i) && !(set->unread && heading_is(heading, set->unread)))
            list_add(&ignored, *heading ? "'" : "", *heading ? heading : "one without a heading");
    }
    if (ignored.count)
        warn_at(table->ctx, table->header.where, "ignored the column%s %s (known: %s)",
                ignored.count == 1 ? "" : "s", ignored.text, known_names(set).text);
}

static bool is_row_of_units(const struct table *table, const struct table_column *columns,
                            int count) {
    bool has_unit = false;
    for (int k = 0; k < count; k++) {
        struct table_column trial = columns[k];
        const char *text = trial.kind->numeric ? table_text(table, &trial) : "";
        if (*text && !column_set_unit(&trial, text))
            has_unit = true;
        else if (strpbrk(text, "0123456789"))
            return false;
    }
    return has_unit;
}

/* Units may stand in a row of their own, right below the header. */
static bool take_row_of_units(struct table *table, struct table_column *columns, int count) {
    if (!table_peek(table) || !is_row_of_units(table, columns, count))
        return keep_going(table->ctx);
    table_next(table);
    for (int k = 0; k < count; k++) {
        const char *text = columns[k].kind->numeric ? table_text(table, &columns[k]) : "";
        const char *problem = column_set_unit(&columns[k], text);
        if (problem && *heading_key(text).text && columns[k].kind->quantity != QUANTITY_NUMBER)
            return table_refuse(table, &columns[k], problem);
    }
    return true;
}

bool table_bind(struct table *table, const struct column_set *set, struct table_column *columns) {
    columns_clear(set, columns);
    for (int i = 0; i < table->width; i++)
        if (!columns_offer(table->ctx, set, row_cell(&table->header, i), i, table->header.where,
                           columns))
            return false;
    if (!set->unread || strcmp(set->unread, EVERY_OTHER_COLUMN) != 0)
        warn_of_ignored(table, set, columns);
    return take_row_of_units(table, columns, set->count) &&
           table_sample_numbers(table, columns, set->count);
}

struct table *table_open_file(buftail_context *ctx, const char *path,
                              const struct table_format *format, int most_mebibytes,
                              const struct column_set *set, struct table_column *columns) {
    char expected[sizeof(struct list) + sizeof "columns among "];
    snprintf(expected, sizeof expected, "columns among %s", known_names(set).text);
    struct input *input = input_open(ctx, path, most_mebibytes);
    struct table *table =
        input ? table_open(ctx, input, format, count_known_columns, set, expected) : NULL;
    if (table)
        table->own_input = input;
    else
        input_close(input);
    if (table && table_bind(table, set, columns))
        return table;
    table_close(table);
    return NULL;
}
