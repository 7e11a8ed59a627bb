/* Sets of long sessions, and the tilts that add them. */
#ifndef RISK_TILTS_SETS_H
#define RISK_TILTS_SETS_H

#include "risk/tilts/design.h"

enum { MOST_SET_KINDS = 24 };

struct session_set {
    int groups[MOST_SET_KINDS];
    unsigned char counts[MOST_SET_KINDS];
    int kind_count;
};

/* The rates at which the queue's backlog grows while a set is on, and drains while it is not. */
struct drifts {
    double up, down;
    /* The backlogs that the set builds upstream draw its overload out: for this share of the
     * overload's length, its sessions may already be over. */
    double lag;
};

/* Adds a tilt with the set's sessions, all shaped like `shape`, on top of `tilt`. Its guess is
 * their probability times the tilt's, and nothing is added if that is below `log_least`. */
bool add_set(const struct tilt_design *design, const struct session_set *set,
             struct added_sessions shape, struct tilt tilt, double log_least);

/* That the set's sessions have all been on for the last `length`. */
double log_set_chance(const struct subnetwork *subnetwork, const struct session_set *set,
                      double length);

/* Adds the tilts for a set that overloads the queue: one for each time at which it may have been
 * on. */
bool add_overloading_set(const struct tilt_design *design, const struct session_set *set,
                         struct drifts drifts, double log_least);

/* Part of a set that overloads a queue upstream by itself. After a time L, that queue delays all
 * its traffic by `lag` x L. */
struct delaying_part {
    unsigned char counts[MOST_SET_KINDS];
    int queue;
    double lag;
    double weight; /* about the share of the event that the whole set has */
};

/* Adds the tilts in which that part has been on for long, and the rest came one delay ago. */
bool add_delayed_set(const struct tilt_design *design, const struct session_set *set,
                     const struct delaying_part *part, struct drifts drifts, double log_least);

/* Of the times that so many of the set's sessions have been on for `length`, the share that they
 * have for `lasted`. */
double share_lasting(const struct subnetwork *subnetwork, const struct session_set *set,
                     const unsigned char *counts, double length, double lasted);

/* For how long a set must overload the queue, to bring the event. */
double overload_length(const struct tilt_design *design, double up);

/* Appends `count` such sessions to a tilt's, and adds their probability to its guess. */
void append_sessions(const struct subnetwork *subnetwork, struct added_sessions sessions,
                     struct added_sessions *added, struct tilt *tilt);

#endif
