/* What the columns of a table over time stand for, and which tool wrote it. */
#ifndef TOPOLOGY_TIME_EXPORTS_TABLE_LAYOUT_H
#define TOPOLOGY_TIME_EXPORTS_TABLE_LAYOUT_H

#include "support/table/table.h"
#include "topology/time/tracks.h"

struct value_column {
    struct table_column column;
    const char *heading; /* NULL if it says nothing */
    int track;           /* of the last row, or NONE */
};

/* A zeroed layout is empty. */
struct table_layout {
    struct arena arena;
    int time, clock; /* the clock only where it stands apart from the date; else NO_COLUMN */
    struct {
        int index;
        enum label_role role;
    } labels[MOST_LABELS];
    struct value_column *values;
    int label_count, value_count;
    bool is_prtg;
};

bool is_timed_header(const struct row *row);

/* A header_score under which any row can be the header, but one with times wins. */
int score_timed_header(const void *unused, const struct row *row);

/* Replaces the layout with that of the table's header. */
bool table_layout_read(struct tracks *tracks, struct table *table, struct table_layout *layout);
void table_layout_free(struct table_layout *layout);

#endif
