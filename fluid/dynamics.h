/* The deterministic FIFO fluid dynamics of a circuit. Rates are constant between events, so time
 * jumps from one event to the next and there is no step size. */
#ifndef FLUID_DYNAMICS_H
#define FLUID_DYNAMICS_H

#include "fluid/circuit.h"

struct dynamics;

/* Starts at time 0 with empty queues. It records the peaks in the circuit. */
struct dynamics *dynamics_new(buftail_context *ctx, struct circuit *circuit);
void dynamics_free(struct dynamics *dynamics);

/* Finds the rates that hold from now on, and gives the time of the next event or INFINITY. */
bool dynamics_settle(buftail_context *ctx, struct dynamics *dynamics, double *next_event);

/* Moves on to the time that dynamics_settle gave. */
void dynamics_advance(struct dynamics *dynamics, double next_event);

double dynamics_input(const struct dynamics *dynamics, int slot);
double dynamics_backlog(const struct dynamics *dynamics, int slot);

/* The slot whose backlog does most for this one's input now: the one whose drain adds most, or else
 * the one that sends most. NONE if no other has a backlog. */
int dynamics_main_backlog(const struct dynamics *dynamics, int slot);

/* The steps taken so far, for work limits that do not depend on the clock. */
int64_t dynamics_work(const struct dynamics *dynamics);

#endif
