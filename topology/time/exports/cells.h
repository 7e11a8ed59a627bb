/* What the readers of exports that are no tables share. */
#ifndef TOPOLOGY_TIME_EXPORTS_CELLS_H
#define TOPOLOGY_TIME_EXPORTS_CELLS_H

#include "topology/time/tracks.h"

/* True for "NaN", "-nan", "U", "null" and the other ways to write that there is no reading. */
bool is_gap_text(const char *text);

/* A plain number with a point or a comma, or NAN for a gap. */
bool read_cell(buftail_context *ctx, struct span text, struct origin where, double *value);

/* Adds a value in the track's own unit, at a time in seconds since 1970. */
bool add_plain_reading(struct tracks *tracks, int track, double time, double value,
                       struct origin where);

/* The tracks of an export of rrdtool, in the order of its columns. A zeroed list is empty. */
struct legends {
    int *tracks;
    size_t count, room;
};

/* `holds_bytes` is for the database's own values, as against a graph's. */
bool legends_add(struct tracks *tracks, struct legends *legends, struct span name, bool holds_bytes,
                 struct origin where);

/* Adds one cell of a row. */
bool legends_read(struct tracks *tracks, const struct legends *legends, size_t column, double time,
                  double value, struct origin where);

/* Ends a row of so many cells. */
bool legends_check_row(buftail_context *ctx, const struct legends *legends, size_t cells,
                       struct origin where);

/* For an xport of so many rows, which may have been thinned. */
void warn_if_thinned(const struct tracks *tracks, double rows, double step);

#endif
