/* The traffic that a study's figures and gates are about: all of it, a level, or some classes. */
#ifndef BUFTAIL_EVALUATE_SCOPE_H
#define BUFTAIL_EVALUATE_SCOPE_H

#include "support/units/units.h"
#include "topology/network.h"

/* A zeroed one takes in everything. */
struct traffic_scope {
    int level;           /* only this one; or 0 */
    const char *classes; /* as choose_classes reads it; or NULL. Borrowed while the study runs */
    int last_level;      /* the latest in it, after which no traffic matters; set by check_scope */
};

static inline bool is_narrowed(const struct traffic_scope *scope) {
    return scope->level || scope->classes;
}

/* An error if no class is in it. */
bool check_scope(buftail_context *ctx, const buftail_model *model, struct traffic_scope *scope);

/* A flag for each class, for free(). */
bool *classes_in_scope(buftail_context *ctx, const buftail_model *model,
                       const struct traffic_scope *scope);

/* For each queue, the bit 1 << level of every level at which such traffic crosses it. For free().
 */
unsigned *levels_in_scope(buftail_context *ctx, const struct network *network,
                          const struct traffic_scope *scope);

/* "priority 1", or "the last level" for classes without one. */
struct short_text level_name(int level);

#endif
