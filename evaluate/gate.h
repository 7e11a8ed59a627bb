/* The verdict of the option "min-exponent", which analyze, whatif and failures give alike. */
#ifndef EVALUATE_GATE_H
#define EVALUATE_GATE_H

#include "evaluate/exponents/exponent_range.h"

/* Only what is proved passes. Lost traffic fails, since it makes the tails look better. */
enum gate_outcome { GATE_ABSENT, GATE_PASSED, GATE_BELOW, GATE_UNPROVED, GATE_UNROUTABLE };

struct gate_request {
    double min_exponent; /* NAN for no gate */
    bool allow_unroutable;
};

struct gate {
    enum gate_outcome outcome;
    double min_exponent;
    struct exponent_range weakest;
    double tie_cost; /* the lower end, were ties overloads */
};

/* `weakest` must be a proved range. `stranded` says that some class has lost its path. Warns of
 * the reason for a failure. */
struct gate gate_of_range(buftail_context *ctx, struct gate_request request,
                          struct exponent_range weakest, double tie_cost, bool stranded);

/* The same for the searched queues of an analysis. False on an error, whatever the verdict. */
bool gate_of_analysis(buftail_context *ctx, struct gate_request request,
                      const struct analysis *analysis, bool stranded, struct gate *gate);

static inline bool gate_passes(const struct gate *gate) { return gate->outcome <= GATE_PASSED; }

/* Why the gate passes or fails, as a clause. */
struct gate_reason {
    char text[256];
};
struct gate_reason gate_reason(const struct gate *gate);

#endif
