/* The input rate A_m and the scale S_m = min(1, C_m / A_m) of every queue under a given J
 * (Ozturk, Mazumdar and Likhanov, equations 3 to 5). */
#ifndef FIXEDPOINT_FIXED_POINT_H
#define FIXEDPOINT_FIXED_POINT_H

#include "fixedpoint/feeders.h"
#include "fixedpoint/sessions.h"

/* A workspace for one thread. It borrows the network. */
struct fixed_point;

struct fixed_point *fixed_point_new(buftail_context *ctx, const struct network *network);
void fixed_point_free(struct fixed_point *point);

/* Solves to a relative residual of 1e-12. The time grows with the traffic of the queues whose
 * unscaled input exceeds their capacity, not with the size of the network. */
bool fixed_point_solve(buftail_context *ctx, struct fixed_point *point,
                       const struct long_sessions *sessions, int session_count);

/* Makes later solves work out the input of this queue as they go, so that reading it is quick. */
void fixed_point_watch(struct fixed_point *point, int queue);

/* These read the last solution. */
double fixed_point_scale(const struct fixed_point *point, int queue);
double fixed_point_input(const struct fixed_point *point, int queue);

/* The product of the scales before a stage: it turns r_n and rho_n into r_m^{n,J}, rho_m^{n,J}. */
double fixed_point_entry_scale(const struct fixed_point *point, int stage);

/* The workspace's trees, for others in its thread to share. */
struct feeder_cache *fixed_point_feeders(const struct fixed_point *point);

/* The steps taken by all solves so far, for work limits that do not depend on the clock. */
int64_t fixed_point_work(const struct fixed_point *point);

#endif
