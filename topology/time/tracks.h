/* Readings as the files give them, before they are put into slots. A track is one series of them:
 * a column, a legend or a set of tags. It may go on in a later file. */
#ifndef TOPOLOGY_TIME_TRACKS_H
#define TOPOLOGY_TIME_TRACKS_H

#include "topology/time/interfaces.h"
#include "topology/time/stamps.h"
#include "topology/time/zone.h"

/* A month of 5-minute readings on 1,000 link directions is 9 million. */
enum { MOST_READINGS = 50000000, MOST_TRACKS = 1000000, MOST_SLOTS = 2000000 };
enum { HISTORY_MEBIBYTES = 4096 };

struct reading {
    double time, value; /* in UTC; in bit/s or bits, or NAN */
};

struct track {
    const char *name; /* in the file's words */
    struct origin origin;
    struct place place;
    struct reading_unit unit;
    bool is_other_metric;
    bool way_is_assumed, unit_is_assumed;
    bool stamp_is_end; /* of the time that a rate is the mean of, and not its start */
    bool absent_is_zero;
    struct reading *readings;
    size_t count, room;
    double step; /* the usual time between readings, once they are in order; or NAN */
};

/* The file that is being read, and what its format says of all its tracks. */
struct track_source {
    const char *file; /* it lasts as long as the model */
    bool holds_demands;
    const char *link;  /* from "A>B=FILE", or NULL */
    const char *title; /* or NULL */
    bool is_export;    /* of a monitoring tool, where bit/s does not go without saying */
    bool stamp_is_end, absent_is_zero;
    struct reading_unit unit; /* where the labels name none */
};

struct tracks {
    buftail_context *ctx;
    buftail_model *model;
    const struct history_request *request;
    struct arena arena;
    struct interfaces interfaces;
    struct reading_unit load_unit, counter_unit; /* from the options */
    struct zone zone;                            /* likewise */
    struct zone stamped_zone;                    /* the offsets that stamps have shown */
    struct stamp last_stamp;                     /* with an offset */
    unsigned stamp_kinds;                        /* a bit for each that was seen */
    double earliest, latest;                     /* readings beyond these are not kept */
    struct track_source source;
    struct track *items;
    size_t count, room, reading_count;
    struct name_index index;
    char *key;
    size_t key_room;
};

void tracks_free(struct tracks *tracks);

/* The index of the current file's track with these labels, which is added if it is new. NONE after
 * an error. */
int tracks_find(struct tracks *tracks, const struct labels *labels, struct origin where);

static inline bool track_is_used(const struct track *track) {
    return track->place.kind != PLACE_NONE;
}

/* The bits in a plain 1 of the track. */
double track_scale(const struct track *track);

/* Takes note of a stamp's zone, and gives the instants that it may mean. */
bool tracks_resolve(struct tracks *tracks, struct stamp stamp, struct instants *when);

/* The value is in bit/s or bits; NAN is a gap. Tracks that are not used keep nothing. */
bool tracks_add(struct tracks *tracks, int index, struct instants when, double value,
                struct origin where);

#endif
