/* The classes that a change names: one class, a profile of the mix, a demand or a pattern. */
#ifndef TOPOLOGY_SCENARIO_CLASS_CHOICE_H
#define TOPOLOGY_SCENARIO_CLASS_CHOICE_H

#include "support/words.h"
#include "topology/model.h"

/* The profile in a name that a mix gave: "bulk" of "A to B/bulk" or "A to B/bulk#2". Empty if there
 * is none. Names are all that a saved model keeps of its mix. */
struct span class_profile(const char *name);
bool same_profile(struct span a, struct span b);

struct class_choice {
    int *classes; /* rising; for free() */
    int count;
};

/* The first reading that finds a class counts: a class's name, a profile, a demand that the mix
 * split, a pattern. "" takes every class. To find none is an error that offers candidates. */
bool choose_classes(buftail_context *ctx, const buftail_model *model, const char *subject,
                    struct origin where, struct class_choice *choice);

#endif
