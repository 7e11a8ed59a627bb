/* Heuristics that find cheap J. They prove nothing, and every J goes through the fixed point. */
#ifndef KNAPSACK_PROOF_WITNESS_H
#define KNAPSACK_PROOF_WITNESS_H

#include "knapsack/proof/search.h"

bool find_witness(struct tree_search *search);

#endif
