#include "topology/records/rows.h"

#include "support/table/marks.h"
#include "topology/formats/formats.h"
#include "topology/size_limits.h"

#include <stdlib.h>
#include <string.h>

enum { FLOW_MEBIBYTES = 32768, MOST_FIRST_KEYS = 256 };

static void adopt_layout(struct flow_rows *rows, const char *class_column) {
    rows->layout = find_flow_layout(&rows->table->header);
    rows->set = layout_columns(rows->layout, rows->kinds);
    if (class_column) {
        rows->class_heading = heading_key(class_column);
        rows->kinds[FLOW_CLASS].spellings = rows->class_heading.text;
    }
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

/* What a key stands for is worked out once, as for a heading. */
static const struct table_column *find_key(struct flow_rows *rows, const char *key) {
    static const struct table_column unknown = {.index = NO_COLUMN};
    buftail_context *ctx = rows->table->ctx;
    int known = name_index_find(&rows->key_index, key, strlen(key));
    if (known != NONE || rows->key_count == MOST_KEYS)
        return known == NONE ? &unknown : &rows->keys[known];
    struct table_column columns[FLOW_FIELD_COUNT];
    columns_clear(&rows->set, columns);
    int field = heading_kind(&rows->set, key, NULL);
    const char *copy = arena_text(ctx, &rows->key_texts, key, strlen(key));
    if (!copy || !columns_offer(ctx, &rows->set, key, field, rows->table->row.where, columns) ||
        !RESERVE(ctx, rows->keys, rows->key_room, rows->key_count + 1))
        return &unknown;
    int *place = name_index_place(ctx, &rows->key_index, copy);
    if (!place)
        return &unknown;
    *place = (int)rows->key_count;
    rows->keys[rows->key_count] = field == NO_COLUMN ? unknown : columns[field];
    return &rows->keys[rows->key_count++];
}

static bool fill_row(struct flow_rows *rows, json_t *object) {
    const char *cells[FLOW_FIELD_COUNT], *key;
    struct short_text numbers[FLOW_FIELD_COUNT];
    json_t *value;
    for (int f = 0; f < FLOW_FIELD_COUNT; f++)
        cells[f] = "";
    json_object_foreach(object, key, value) {
        const struct table_column *column = find_key(rows, key);
        int f = column->index;
        if (f == NO_COLUMN || (*cells[f] && rows->columns[f].rank <= column->rank))
            continue;
        rows->columns[f] = *column;
        if (json_is_number(value))
            numbers[f] = format_exact(json_number_value(value));
        cells[f] = json_is_number(value)   ? numbers[f].text
                   : json_is_string(value) ? json_string_value(value)
                                           : "";
    }
    return keep_going(rows->table->ctx) &&
           row_set(rows->table->ctx, &rows->table->row, cells, FLOW_FIELD_COUNT);
}

/* The objects may be the items of a list. False at the end; *object is NULL if it is damaged. */
static bool next_object(struct flow_rows *rows, json_t **object) {
    while (json_stream_skip(rows->stream, '[') || json_stream_skip(rows->stream, ',') ||
           json_stream_skip(rows->stream, ']')) {
    }
    if (!json_stream_peek(rows->stream))
        return false;
    rows->table->row.where = json_stream_origin(rows->stream);
    *object = json_stream_take_record(rows->stream);
    if (!json_is_object(*object)) {
        json_decref(*object);
        *object = NULL;
    }
    return keep_going(rows->table->ctx);
}

/* The first record's keys stand in for a header. */
static bool open_json(buftail_context *ctx, const struct table_format *format,
                      const char *class_column, struct flow_rows *rows) {
    rows->stream = json_stream_open(ctx, rows->input, format->encoding);
    struct table *table = rows->table = rows->stream ? allocate(ctx, 1, sizeof *table) : NULL;
    if (!table)
        return false;
    *table = (struct table){.ctx = ctx, .mark_given = MARK_POINT};
    json_t *first = NULL, *value;
    while (!first && next_object(rows, &first))
        rows->damaged_first += !first;
    if (!first)
        return fail_at(
            ctx, (struct origin){.file = input_file(rows->input)},
            "this JSON holds no record; give an object on each line, or a list of objects");
    const char *keys[MOST_FIRST_KEYS] = {""}, *key;
    int count = 1;
    json_object_foreach(first, key, value) {
        if (count < MOST_FIRST_KEYS)
            keys[count++] = key;
    }
    table->header.where = table->row.where;
    if (row_set(ctx, &table->header, keys, count)) {
        adopt_layout(rows, class_column);
        columns_clear(&rows->set, rows->columns);
        if (rows->layout->omits_zeros) {
            rows->columns[FLOW_CLASS].index = FLOW_CLASS;
            rows->columns[FLOW_DURATION].index = FLOW_DURATION;
            rows->columns[FLOW_DURATION].unit = BASE_UNIT;
        }
        rows->first_is_waiting = fill_row(rows, first);
    }
    json_decref(first);
    return keep_going(ctx);
}

static bool next_in_json(struct flow_rows *rows, const char **damage) {
    static const char malformed[] = "this is no whole JSON object; export the records again";
    *damage = rows->damaged_first > 0 ? malformed : NULL;
    rows->table->row.where.line = *damage ? 1 : rows->table->header.where.line;
    if (*damage || rows->first_is_waiting) {
        rows->first_is_waiting = rows->damaged_first-- > 0;
        return true;
    }
    json_t *object = NULL;
    bool found = next_object(rows, &object) && (!object || fill_row(rows, object));
    *damage = object ? NULL : malformed;
    json_decref(object);
    return found;
}

bool flow_rows_open(buftail_context *ctx, const char *path, const struct table_format *format,
                    const char *class_column, struct flow_rows *rows) {
    *rows = (struct flow_rows){.input = input_open(ctx, path, FLOW_MEBIBYTES)};
    const struct file_format *found =
        rows->input ? identify_format(ctx, rows->input, FOR_FLOWS) : NULL;
    return found && (found->syntax == SYNTAX_JSON ? open_json(ctx, format, class_column, rows)
                                                  : open_table(ctx, *format, class_column, rows));
}

bool flow_rows_next(struct flow_rows *rows, const char **damage) {
    return keep_going(rows->table->ctx) &&
           (rows->stream ? next_in_json(rows, damage) : next_in_table(rows, damage));
}

void flow_rows_close(struct flow_rows *rows) {
    table_close(rows->table);
    json_stream_close(rows->stream);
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
