/* Flow records as the rows of a table, whether their file is one or holds objects. */
#ifndef TOPOLOGY_RECORDS_ROWS_H
#define TOPOLOGY_RECORDS_ROWS_H

#include "support/containers/name_index.h"
#include "support/json_stream.h"
#include "support/memory.h"
#include "support/table/table.h"
#include "topology/records/layouts.h"
#include "topology/records/skips.h"
#include "topology/records/text_records.h"

struct flow_rows {
    struct input *input;
    struct table *table; /* its current row is the record */
    const struct flow_layout *layout;
    struct heading_key class_heading;
    struct column_spec kinds[FLOW_FIELD_COUNT];
    struct column_set set;
    struct table_column columns[FLOW_FIELD_COUNT];
    enum flow_field class_field; /* another than FLOW_CLASS if the user names such a column */
    /* For objects: */
    struct json_stream *stream;
    struct text_records text;
    long damaged_first; /* how many records before the first whole one are still to be reported */
    bool first_is_waiting;
    struct arena key_texts;
    struct name_index key_index;
    struct table_column *keys; /* what each key stands for; the index is its field */
    size_t key_count, key_room;
};

/* `class_column` may be NULL. The rows must stay where they are, and be closed even if this fails.
 */
bool flow_rows_open(buftail_context *ctx, const char *path, const struct table_format *format,
                    const char *class_column, struct flow_rows *rows);
void flow_rows_close(struct flow_rows *rows);

/* Chooses the layout by the table's header. */
void adopt_layout(struct flow_rows *rows, const char *class_column);

/* As table_next_tolerant. */
bool flow_rows_next(struct flow_rows *rows, const char **damage);

/* Skips the current record because of this cell, and is false. */
bool skip_flow_cell(const struct flow_rows *rows, struct skip_tally *skips, enum skip_cause cause,
                    enum flow_field field, const char *problem);

static inline bool flow_rows_have(const struct flow_rows *rows, enum flow_field field) {
    return rows->columns[field].index != NO_COLUMN;
}

static inline bool flow_rows_have_size(const struct flow_rows *rows) {
    return flow_rows_have(rows, FLOW_BYTES) || flow_rows_have(rows, FLOW_SIZE) ||
           flow_rows_have(rows, FLOW_FORWARD_BYTES);
}

static inline bool flow_rows_have_duration(const struct flow_rows *rows) {
    return flow_rows_have(rows, FLOW_DURATION) ||
           (flow_rows_have(rows, FLOW_START) && flow_rows_have(rows, FLOW_END));
}

static inline const char *flow_text(const struct flow_rows *rows, enum flow_field field) {
    return table_text(rows->table, &rows->columns[field]);
}

#endif
