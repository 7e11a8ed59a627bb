#include "topology/records/rows.h"

#include "support/table/marks.h"
#include "topology/formats/formats.h"
#include "topology/records/objects.h"

#include <stdlib.h>
#include <string.h>

enum { FLOW_MEBIBYTES = 32768 };

static bool has_exact_heading(const struct row *header, const char *key) {
    for (int i = 0; i < header->count; i++)
        if (heading_is(row_cell(header, i), key))
            return true;
    return false;
}

/* Any spelling of a known column will do for the class, as nfdump's "pr" does for its "proto". */
void adopt_layout(struct flow_rows *rows, const char *class_column) {
    const struct row *header = &rows->table->header;
    rows->layout = find_flow_layout(header);
    struct column_set plain = layout_columns(plain_flow_layout(), rows->kinds);
    int field = class_column ? heading_kind(&plain, class_column, NULL) : NO_COLUMN;
    rows->set = layout_columns(rows->layout, rows->kinds);
    rows->class_field = FLOW_CLASS;
    if (!class_column)
        return;
    rows->class_heading = heading_key(class_column);
    if (field > FLOW_CLASS && !has_exact_heading(header, rows->class_heading.text))
        rows->class_field = (enum flow_field)field;
    else
        rows->kinds[FLOW_CLASS].spellings = rows->class_heading.text;
}

static int score_header(const void *unused, const struct row *row) {
    (void)unused;
    struct column_spec kinds[FLOW_FIELD_COUNT];
    const struct flow_layout *layout = find_flow_layout(row);
    struct column_set set = layout_columns(layout, kinds);
    return count_known_columns(&set, row) + (layout->signature[0] ? FLOW_FIELD_COUNT : 0);
}

static bool open_table(buftail_context *ctx, struct table_format format, const char *class_column,
                       struct flow_rows *rows) {
    format.spaces_separate = true;
    struct table *table = rows->table = table_open(ctx, rows->input, &format, score_header, NULL,
                                                   "columns such as start, duration and bytes");
    if (!table)
        return false;
    table->tolerant = true;
    adopt_layout(rows, class_column);
    if (!table_bind(table, &rows->set, rows->columns))
        return false;
    /* Zeek's header starts with a word that heads no column. */
    for (int f = 0; f < FLOW_FIELD_COUNT && strcmp(row_cell(&table->header, 0), "#fields") == 0;
         f++)
        rows->columns[f].index -= rows->columns[f].index > 0;
    if (rows->layout->omits_zeros)
        table->marks_seen = MARK_POINT;
    return true;
}

/* nfdump ends with a line "Summary", a second header and a row of totals. */
static bool skip_footer(struct table *table) {
    const char *first = row_cell(&table->row, 0), *damage;
    if (strncmp(first, "Summary", strlen("Summary")) != 0 ||
        row_next_filled(&table->row, 1) < table->row.count)
        return false;
    int left = strchr(first, ':') ? 0 : 2;
    while (left > 0 && table_next_tolerant(table, &damage))
        left--;
    return true;
}

static bool next_in_table(struct flow_rows *rows, const char **damage) {
    while (table_next_tolerant(rows->table, damage)) {
        bool is_directive = rows->layout->omits_zeros && *row_cell(&rows->table->row, 0) == '#';
        if (!is_directive && !skip_footer(rows->table))
            return true;
    }
    return false;
}

static bool open_named_fields(buftail_context *ctx, const char *encoding, const char *class_column,
                              struct flow_rows *rows) {
    if (rows->text.style == TEXT_NONE)
        rows->stream = json_stream_open(ctx, rows->input, encoding);
    if (!rows->stream &&
        !(rows->text.style && lines_open(ctx, rows->input, encoding, &rows->text.lines)))
        return false;
    rows->table = allocate(ctx, 1, sizeof *rows->table);
    if (!rows->table)
        return false;
    *rows->table = (struct table){.ctx = ctx, .mark_given = MARK_POINT};
    return open_objects(ctx, class_column, rows);
}

bool flow_rows_open(buftail_context *ctx, const char *path, const struct table_format *format,
                    const char *class_column, struct flow_rows *rows) {
    *rows = (struct flow_rows){.input = input_open(ctx, path, FLOW_MEBIBYTES)};
    const struct file_format *found =
        rows->input ? identify_format(ctx, rows->input, FOR_FLOWS) : NULL;
    struct span head;
    if (!found || !input_head(ctx, rows->input, &head))
        return false;
    if (found->syntax != SYNTAX_JSON)
        rows->text.style = find_text_style(head.text);
    return found->syntax == SYNTAX_JSON || rows->text.style
               ? open_named_fields(ctx, format->encoding, class_column, rows)
               : open_table(ctx, *format, class_column, rows);
}

bool flow_rows_next(struct flow_rows *rows, const char **damage) {
    return keep_going(rows->table->ctx) &&
           (rows->stream || rows->text.style ? next_in_objects(rows, damage)
                                             : next_in_table(rows, damage));
}

void flow_rows_close(struct flow_rows *rows) {
    table_close(rows->table);
    json_stream_close(rows->stream);
    lines_close(&rows->text.lines);
    input_close(rows->input);
    name_index_free(&rows->key_index);
    arena_free(&rows->key_texts);
    free(rows->keys);
}

bool skip_flow_cell(const struct flow_rows *rows, struct skip_tally *skips, enum skip_cause cause,
                    enum flow_field field, const char *problem) {
    const char *text = flow_text(rows, field);
    return skip_record(skips, cause, rows->table->row.where, "%s '%.*s': %s",
                       rows->kinds[field].name, (int)utf8_length(text, strnlen(text, 80)), text,
                       problem);
}
