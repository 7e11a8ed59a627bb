/* What a heading such as "Demand (Mbit/s)" or "src_node" stands for. */
#ifndef SUPPORT_TABLE_COLUMNS_H
#define SUPPORT_TABLE_COLUMNS_H

#include "support/context.h"
#include "support/units/units.h"

enum { NO_COLUMN = -1, LONGEST_KEY = 48 };

struct column_spec {
    const char *name;
    /* In lower case without spaces or punctuation, separated by '|'. Where two columns are of one
     * kind, the earlier spelling wins. */
    const char *spellings;
    bool numeric;
    enum quantity quantity;
    const char *unit; /* of plain numbers under a heading that names none; NULL for the base unit */
};

#define EVERY_OTHER_COLUMN "*"

struct column_set {
    const struct column_spec *kinds;
    int count;
    const char *unread; /* spellings of columns that are ignored without a warning, or NULL; or
                           EVERY_OTHER_COLUMN */
};

/* Where one kind of the set was found. */
struct table_column {
    const struct column_spec *kind;
    int index; /* NO_COLUMN if nowhere */
    int rank;  /* of its spelling */
    struct unit unit;
    bool has_unit; /* from the table, and not by default */
};

/* The index of the heading's kind, or NO_COLUMN. Sets *rank unless it is NULL. */
int heading_kind(const struct column_set *set, const char *heading, int *rank);

/* A heading in the form of a spelling. */
struct heading_key {
    char text[LONGEST_KEY + 1];
};

struct heading_key heading_key(const char *heading);
bool heading_is(const char *heading, const char *spellings);

/* The unit in a heading that need not name a kind: "Mbps", "from/to [Gb/s]" or "demand in kbps".
 * False if there is none. */
bool heading_unit(const char *heading, enum quantity quantity, struct unit *unit);

/* Takes the column's unit from text such as "Mbps" or "[ms]". Returns NULL, or what is wrong. */
const char *column_set_unit(struct table_column *column, const char *text);

/* `columns` has an item for each kind. Clear them, then offer each heading in turn. A repeated
 * heading and a unit that does not fit are errors. */
void columns_clear(const struct column_set *set, struct table_column *columns);
bool columns_offer(buftail_context *ctx, const struct column_set *set, const char *heading,
                   int index, struct origin where, struct table_column *columns);

#endif
