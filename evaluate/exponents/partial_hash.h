/* Bounds that hold however sessions are hashed to the members of bundles. */
#ifndef EVALUATE_EXPONENTS_PARTIAL_HASH_H
#define EVALUATE_EXPONENTS_PARTIAL_HASH_H

#include "evaluate/exponents/analysis.h"

/* Where a network lays out only some combinations of members (topology/routing/lanes.h), a search
 * proves nothing of the others. They can differ only once a queue upstream is overloaded, so this
 * lowers the proved ends at the queues behind to what that costs. */
bool allow_for_partial_hash(buftail_context *ctx, const struct search_index *index,
                            struct analysis *analysis);

#endif
