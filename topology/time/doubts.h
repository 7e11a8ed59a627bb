/* What is doubtful in the readings. A thousand interfaces often share one fault, so each kind gets
 * one warning, with the first case and the number of others. */
#ifndef TOPOLOGY_TIME_DOUBTS_H
#define TOPOLOGY_TIME_DOUBTS_H

#include "topology/time/history.h"
#include "topology/time/tracks.h"

enum reading_doubt {
    DOUBT_WAY,
    DOUBT_UNIT,
    DOUBT_STORED_BYTES,
    DOUBT_BYTES,
    DOUBT_COUNT,
    DOUBT_ONLY_RISES,
    DOUBT_REPEATED_TIME,
    DOUBT_NEGATIVE,
    DOUBT_RESTART,
    DOUBT_LOST_WRAPS,
    DOUBT_COARSE,
    DOUBT_SPIKE,
    DOUBT_JUST_ABOVE,
    DOUBT_BITS_AS_BYTES,
    DOUBT_AMOUNTS,
    DOUBT_CAPACITY,
    DOUBT_TINY,
    DOUBT_DISAGREE,
    DOUBT_EIGHTFOLD,
    READING_DOUBT_KINDS
};

/* It starts zeroed. */
struct reading_doubts {
    struct {
        const struct track *first, *last;
        double time, figure;
        int tracks;
    } kinds[READING_DOUBT_KINDS];
};

/* The time is NAN where the doubt concerns the whole track. The figure is the one that its warning
 * quotes, if any. */
void note_doubt(struct reading_doubts *doubts, enum reading_doubt kind, const struct track *track,
                double time, double figure);

void warn_of_doubts(buftail_context *ctx, const struct reading_doubts *doubts,
                    const struct zone *zone);

#endif
