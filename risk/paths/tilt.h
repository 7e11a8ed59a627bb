/* A tilt is a law for the past under which the event is common (docs/overflow.md, "Tilts").
 *
 * It multiplies the intensity of each session by a boost: exp(theta r x) for its overlap x with the
 * tilt's window, plus a constant for each of the tilt's kinds of long sessions that it is one of.
 */
#ifndef RISK_PATHS_TILT_H
#define RISK_PATHS_TILT_H

#include "risk/paths/timeline.h"
#include "sources/overlaps.h"

/* Adds `count` sessions of a group, on average, that overlap the ages from `recent` to `old`. */
struct added_sessions {
    int group;
    double count;
    double recent, old, least_overlap;
    double
        ended_by; /* they must also be over at this age; or -INFINITY. The overlap is then whole */
};

struct tilt {
    const double *thetas; /* for each stream; or NULL */
    int first, end;       /* the steps of the window */
    double cap;           /* on the work r x of one session */
    bool spares_capped;   /* a session beyond the cap gets no exponential boost at all */
    const struct added_sessions *added;
    int added_count;
    double log_guess; /* of the probability that it covers */
};

/* A zeroed list is empty. Its owner frees `items` and the arena. */
struct tilt_list {
    struct arena arena;
    struct tilt *items;
    int count;
    size_t room;
};

/* Copies what the tilt points to. */
bool add_tilt(buftail_context *ctx, const struct subnetwork *subnetwork, struct tilt_list *list,
              struct tilt tilt);

/* Keeps the likeliest `most` of the tilts from `first` on, and none guessed below `log_least`. */
void keep_likeliest(struct tilt_list *list, int first, int most, double log_least);

void tilt_list_free(struct tilt_list *list);

/* The mean number of such sessions without the tilt, in logs. */
double log_natural_count(const struct subnetwork *subnetwork, const struct added_sessions *added);

#endif
