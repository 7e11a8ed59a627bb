/* The changes to a J that its sensitivities recommend. */
#ifndef KNAPSACK_WITNESS_MOVES_H
#define KNAPSACK_WITNESS_MOVES_H

#include "knapsack/witness/sensitivity.h"

enum { MOVES_OF_A_KIND = 3, MOVE_COUNT = 2 * MOVES_OF_A_KIND };

struct session_move {
    int flow; /* NONE for no move */
    double count;
    double yield; /* estimated input gained or lost, per cost */
};

/* The best ways to spend about one step: first on own flows, then on outsiders. */
void find_additions(struct sensitivity *sensitivity, const struct session_list *sessions,
                    double step, struct session_move moves[MOVE_COUNT]);

/* The best way to save up to about one step while losing less input than the margin. If there is
 * none, the count is 0 and the yield is the least of all. */
struct session_move find_removal(struct sensitivity *sensitivity,
                                 const struct session_list *sessions, int kept_flow, double step,
                                 double margin);

#endif
