/* How the periods of one kind overlap a window of length t (docs/overflow.md, "Work in a window").
 *
 * For one arrival in a unit of time, overlaps x < t have the intensity 2 F(x) + (t - x) f(x), and
 * G(x) + (t - x) F(x) of them reach x. The "overlap" of a burst is its size. */
#ifndef SOURCES_OVERLAPS_H
#define SOURCES_OVERLAPS_H

#include "sources/law_tails.h"
#include "sources/pattern.h"

struct overlaps {
    struct law law;
    bool bursts;
    double length; /* t */
};

static inline struct overlaps overlaps_of(const struct pattern *pattern, double length) {
    return (struct overlaps){pattern->phases[0].length, pattern->model == TRAFFIC_BURSTS, length};
}

/* The longest overlap that can occur, or `cap` if that is less. */
double longest_overlap(const struct overlaps *overlaps, double cap);

double log_overlap_intensity(const struct overlaps *overlaps, double x);
double log_overlaps_reaching(const struct overlaps *overlaps, double x);

/* The mean sum of min(overlap, cap). */
double capped_overlap_sum(const struct overlaps *overlaps, double cap);

/* The end of a quadrature panel that starts at `from`: at the least length of a Pareto law, or else
 * at most `ratio` times as far out and `widest` further on. */
double overlap_panel_end(const struct overlaps *overlaps, double from, double to, double ratio,
                         double widest);

struct overlap_node {
    double x, log_count;
};

enum { PANEL_NODES = 3 };

/* Gauss-Legendre nodes for the overlaps of one panel. */
void overlap_nodes(const struct overlaps *overlaps, double from, double to,
                   struct overlap_node nodes[PANEL_NODES]);

#endif
