/* The "table" format: paragraphs and aligned listings for a terminal. Any text may be passed in;
 * it is made harmless, and wrapped or shortened to fit. Blocks are set apart by a blank line. */
#ifndef REPORTS_WRITE_TEXT_H
#define REPORTS_WRITE_TEXT_H

#include "reports/write/report.h"

enum { PAGE_WIDTH = 100, USUAL_ROWS = 15 };

void paragraph(struct report *out, const char *format, ...) PRINTF_LIKE(2);

/* An indented item, right below the last block. */
void bullet(struct report *out, const char *format, ...) PRINTF_LIKE(2);

enum column_kind {
    COLUMN_NAME,   /* loses its middle when too wide; wraps instead with --all */
    COLUMN_NUMBER, /* aligned right, and always whole */
    COLUMN_TEXT    /* wraps, and loses its middle after a few lines unless --all is given */
};

struct column {
    const char *title;
    enum column_kind kind;
};

/* A listing is written like this:
 *
 *     struct listing listing = listing_begin(out, "Busiest queues:", columns);
 *     for (int i = 0; i < listing_rows(&listing, queue_count, USUAL_ROWS); i++) {
 *         cell(&listing, queues[i].name);
 *         cell(&listing, rate_text(out, queues[i].load));
 *     }
 *     listing_end(&listing); */
struct listing {
    struct report *out;
    const char *title;
    const struct column *columns;
    const char **cells;
    size_t column_count, cell_count, cell_room;
    int left_out;
};

/* The title may be NULL. A column without a title ends the columns. */
struct listing listing_begin(struct report *out, const char *title, const struct column *columns);

/* How many of `total` rows to add: about `most`, or all with --all. The listing owns up to the
 * rest in its last line. */
int listing_rows(struct listing *listing, int total, int most);

/* Cells fill the rows from left to right. The text must last until the listing ends; NULL is "". */
void cell(struct listing *listing, const char *text);

/* Writes the listing, unless it has no rows. A column that is "" in every row is left out. */
void listing_end(struct listing *listing);

/* Gives the blocks another form than a terminal's. A listing's first row holds the titles, and a
 * column that is left out has width 0. */
struct page_sink {
    void (*text)(struct report *out, const char *text, bool is_bullet);
    void (*listing)(const struct listing *listing, const int *widths);
    const void *target; /* for those two */
};

#endif
