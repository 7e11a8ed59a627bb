#include "topology/records/objects.h"

#include "topology/size_limits.h"

#include <string.h>

enum { MOST_FIRST_KEYS = 256, LONGEST_PATH = 200, MOST_DEPTH = 4, MOST_MARKERS = 10000 };

/* A nested field's name is its path, such as "flow.start". */
typedef void field_visitor(void *user, const char *path, json_t *value);

static void visit_fields(json_t *object, const char *prefix, int depth, field_visitor *visit,
                         void *user) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        char path[LONGEST_PATH];
        if (prefix && snprintf(path, sizeof path, "%s.%s", prefix, key) >= (int)sizeof path)
            continue;
        if (!json_is_object(value))
            visit(user, prefix ? path : key, value);
        else if (depth < MOST_DEPTH)
            visit_fields(value, prefix ? path : key, depth + 1, visit, user);
    }
}

/* The longest end of the path that names a field. Many things have a "name" that is no class. */
static const char *known_end(const struct flow_rows *rows, const char *path) {
    for (const char *end = path; end; end = strchr(end, '.') ? strchr(end, '.') + 1 : NULL) {
        int field = heading_kind(&rows->set, end, NULL);
        if (field != NO_COLUMN && (end == path || field != FLOW_CLASS || *rows->class_heading.text))
            return end;
    }
    return path;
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
    const char *heading = known_end(rows, key);
    int field = heading_kind(&rows->set, heading, NULL);
    const char *copy = arena_text(ctx, &rows->key_texts, key, strlen(key));
    if (!copy || !columns_offer(ctx, &rows->set, heading, field, rows->table->row.where, columns) ||
        !RESERVE(ctx, rows->keys, rows->key_room, rows->key_count + 1))
        return &unknown;
    int *place = name_index_place(ctx, &rows->key_index, copy);
    if (!place)
        return &unknown;
    *place = (int)rows->key_count;
    rows->keys[rows->key_count] = field == NO_COLUMN ? unknown : columns[field];
    return &rows->keys[rows->key_count++];
}

struct filling {
    struct flow_rows *rows;
    const char *cells[FLOW_FIELD_COUNT];
    struct short_text numbers[FLOW_FIELD_COUNT];
};

static void fill_cell(void *user, const char *path, json_t *value) {
    struct filling *filling = user;
    const struct table_column *column = find_key(filling->rows, path);
    int f = column->index;
    if (f == NO_COLUMN || (*filling->cells[f] && filling->rows->columns[f].rank <= column->rank))
        return;
    filling->rows->columns[f] = *column;
    if (json_is_number(value))
        filling->numbers[f] = format_exact(json_number_value(value));
    filling->cells[f] = json_is_number(value)   ? filling->numbers[f].text
                        : json_is_string(value) ? json_string_value(value)
                                                : "";
}

static bool fill_row(struct flow_rows *rows, json_t *object) {
    struct filling filling;
    filling.rows = rows;
    for (int f = 0; f < FLOW_FIELD_COUNT; f++)
        filling.cells[f] = "";
    visit_fields(object, NULL, 0, fill_cell, &filling);
    return keep_going(rows->table->ctx) &&
           row_set(rows->table->ctx, &rows->table->row, filling.cells, FLOW_FIELD_COUNT);
}

/* The objects may be the items of a list. False at the end; *object is NULL if it is damaged. */
static bool next_object(struct flow_rows *rows, json_t **object) {
    *object = NULL;
    if (!rows->stream)
        return text_records_next(&rows->text, &rows->table->row.where, object);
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
    return *object || keep_going(rows->table->ctx);
}

struct header_keys {
    struct flow_rows *rows;
    const char *keys[MOST_FIRST_KEYS];
    int count;
};

static void list_key(void *user, const char *path, json_t *value) {
    struct header_keys *header = user;
    (void)value;
    const char *copy =
        arena_text(header->rows->table->ctx, &header->rows->key_texts, path, strlen(path));
    if (copy && header->count < MOST_FIRST_KEYS)
        header->keys[header->count++] = copy;
}

static bool take_as_header(struct flow_rows *rows, const char *class_column, json_t *object) {
    struct table *table = rows->table;
    name_index_free(&rows->key_index);
    arena_free(&rows->key_texts);
    rows->key_index = (struct name_index){0};
    rows->key_texts = (struct arena){0};
    rows->key_count = 0;
    struct header_keys header = {rows, {""}, 1};
    visit_fields(object, NULL, 0, list_key, &header);
    table->header.where = table->row.where;
    if (!row_set(table->ctx, &table->header, header.keys, header.count))
        return false;
    adopt_layout(rows, class_column);
    columns_clear(&rows->set, rows->columns);
    if (rows->layout->omits_zeros || rows->layout->omits_class)
        rows->columns[FLOW_CLASS].index = FLOW_CLASS;
    if (rows->layout->omits_zeros) {
        rows->columns[FLOW_DURATION].index = FLOW_DURATION;
        rows->columns[FLOW_DURATION].unit = BASE_UNIT;
    }
    return fill_row(rows, object);
}

/* A collector's log also holds events of other kinds, and marks where its batches start and end. */
static bool is_other_event(const struct flow_rows *rows) {
    const char *event = flow_text(rows, FLOW_EVENT);
    return *event && rows->layout->events && !span_is(span_of(event), rows->layout->events);
}

bool open_objects(buftail_context *ctx, const char *class_column, struct flow_rows *rows) {
    json_t *object = NULL;
    int objects = 0;
    while (!rows->first_is_waiting && objects < MOST_MARKERS && next_object(rows, &object)) {
        rows->damaged_first += !object;
        objects += object != NULL;
        rows->first_is_waiting = object && take_as_header(rows, class_column, object) &&
                                 flow_rows_have_size(rows) && flow_rows_have_duration(rows) &&
                                 !is_other_event(rows);
        json_decref(object);
    }
    if (rows->first_is_waiting && objects > 1 && !rows->layout->events)
        warn_at(ctx, rows->table->header.where,
                "this is the first record with a duration and a size; %d above it ignored",
                objects - 1);
    if (objects == 0)
        return fail_at(
            ctx, (struct origin){.file = input_file(rows->input)},
            rows->stream
                ? "this JSON holds no record; give an object on each line, or a list of objects"
                : "no line holds a whole record; export the records as CSV or JSON");
    return keep_going(ctx);
}

bool next_in_objects(struct flow_rows *rows, const char **damage) {
    const char *malformed = rows->stream ? "this is no whole JSON object; export the records again"
                                         : "this line is no whole record; export the records again";
    *damage = rows->damaged_first > 0 ? malformed : NULL;
    rows->table->row.where.line = *damage ? 1 : rows->table->header.where.line;
    if (*damage || rows->first_is_waiting) {
        rows->first_is_waiting = rows->damaged_first-- > 0;
        return true;
    }
    bool found;
    do {
        json_t *object = NULL;
        found = next_object(rows, &object) && (!object || fill_row(rows, object));
        *damage = object ? NULL : malformed;
        json_decref(object);
    } while (found && !*damage && is_other_event(rows));
    return found;
}
