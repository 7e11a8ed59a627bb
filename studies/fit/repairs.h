/* The passes that turn records into sessions, in their order. Each warns of what it changes, but
 * for the joining of pieces. See "Repairs" in docs/fit.md. */
#ifndef STUDIES_FIT_REPAIRS_H
#define STUDIES_FIT_REPAIRS_H

#include "studies/fit/flows.h"

#define AS_RECORDED "--no-repairs takes the records as they are"

struct joining {
    size_t pieces;  /* that were added to an earlier one */
    double seconds; /* the summed length of the pieces that another follows */
};

/* Drops the flows whose times or sizes cannot be right, judged against the others. */
bool screen_flows(buftail_context *ctx, struct flow_list *flows, struct skip_tally *skips);

/* Undoes a clock's step back, as at midnight, where the file's order shows it. */
void unwind_clock(buftail_context *ctx, struct flow_list *flows, struct clock_face face);

/* Counts once the bytes that one exporter reports again. */
bool drop_repeats(buftail_context *ctx, struct flow_list *flows, struct joining *joining);

/* Moves each exporter's times to the clock of the one with most records. */
bool align_exporters(buftail_context *ctx, struct flow_list *flows);

/* Counts once the flows that several exporters or interfaces have seen. */
bool drop_second_sightings(buftail_context *ctx, struct flow_list *flows);

/* Takes out the stretches of time that the records do not cover. */
bool close_gaps(buftail_context *ctx, struct flow_list *flows, struct clock_face face,
                bool window_is_given);

/* Joins records of one connection and exporter of which one starts as the other ends. */
bool join_pieces(buftail_context *ctx, struct flow_list *flows, struct joining *joining);
bool is_next_piece(const struct observed_flow *earlier, const struct observed_flow *later);

/* Makes one session of the flows between two hosts that start and end together. */
bool merge_streams(buftail_context *ctx, struct flow_list *flows);

#endif
