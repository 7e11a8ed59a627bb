/* Splits lines into the cells of a row. */
#ifndef SUPPORT_TABLE_ROW_H
#define SUPPORT_TABLE_ROW_H

#include "support/table/lines.h"

/* A zeroed row is empty. */
struct row {
    struct origin where;
    struct line_position position; /* of its first line */
    int count;
    bool is_comment; /* it starts with "# " */
    char *text;      /* the cells, each ended by a zero */
    size_t *starts;  /* of each cell, and of the end */
    size_t length, text_room, start_room;
};

enum row_outcome {
    ROW_READ,
    ROW_NONE, /* the end, or an error */
    ROW_STRAY_QUOTE,
    ROW_OPEN_QUOTE /* not closed within the file, `most_lines` or LONGEST_LINE bytes */
};

enum row_outcome row_read(struct row *row, struct lines *lines, char delimiter, int most_lines);

/* Makes the row hold copies of these cells, of which there is at least one. */
bool row_set(buftail_context *ctx, struct row *row, const char *const *cells, int count);
void row_free(struct row *row);

/* Without surrounding spaces or a formula guard; "" for an index outside the row. */
const char *row_cell(const struct row *row, int index);

/* The index of the first cell from `index` on that is not blank, or the count of cells. */
int row_next_filled(const struct row *row, int index);

#endif
