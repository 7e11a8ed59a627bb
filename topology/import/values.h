/* The named values of one node, edge or graph. None is blank. */
#ifndef TOPOLOGY_IMPORT_VALUES_H
#define TOPOLOGY_IMPORT_VALUES_H

#include "support/units/units.h"
#include "topology/model.h"

struct values {
    struct attribute *items; /* the element's own, then the defaults of its keys */
    int *lines;
    int count, own_count;
    struct origin origin; /* of the element */
};

/* What NetworkX writes for an empty cell of a table. Where a number belongs, it counts as missing.
 */
static inline bool is_not_a_number(const char *text) {
    return lower_case(*text) == 'n' && span_is(span_of(text), "nan");
}

/* The index of the value with this name, in any letter case if none has it exactly; or NONE. */
int values_find(const struct values *values, const char *name);
const char *values_text(const struct values *values, const char *name);

/* Also finds the name with a unit after it, as in "capacity (Mbps)" or "capacity_gbps", and then
 * sets the unit. */
int values_find_quantity(const struct values *values, const char *name, enum quantity kind,
                         struct unit *unit);

/* Records what is wrong with a value, and how to put it right. */
bool values_fail(buftail_context *ctx, const struct values *values, int index, const char *problem,
                 const char *remedy);

/* A copy in the model's arena, in which a value that does not fit its type is a string. */
bool values_keep(buftail_context *ctx, buftail_model *model, const struct values *values,
                 const struct attribute **kept, int *count);

#endif
