/* The verdict on a limit, which every command gives alike. See "Gates" in docs/commands.md. */
#ifndef BUFTAIL_EVALUATE_GATE_H
#define BUFTAIL_EVALUATE_GATE_H

#include "evaluate/evaluation.h"

enum gate_kind { EXPONENT_GATE, OVERFLOW_GATE, THROUGHPUT_GATE, AVAILABILITY_GATE, GATE_KINDS };

struct gate_rule {
    const char *limit_name, *missed_name; /* as in the JSON */
    bool is_least;                        /* the figure must reach the limit, not keep below it */
};

extern const struct gate_rule gate_rules[GATE_KINDS];

/* Only what is proved passes. Lost traffic fails, since it makes the rest look better. */
enum gate_outcome { GATE_ABSENT, GATE_PASSED, GATE_MISSED, GATE_UNPROVED, GATE_UNROUTABLE };

struct gate {
    enum gate_outcome outcome;
    double limit;
    char reason[512]; /* a clause */
};

/* A zeroed set passes. */
struct gates {
    struct gate of[GATE_KINDS];
};

/* What is known of the figure that is nearest to failing. */
struct gate_evidence {
    double best, worst; /* the ends of the range that it surely lies in */
    bool is_overloaded; /* mean traffic overloads a queue, which fails every gate */
    bool strands_traffic;
};

enum gate_outcome judge_limit(enum gate_kind kind, double limit, struct gate_evidence evidence);

/* `weakest` must be a proved range, and `tie_cost` is its lower end were ties overloads. `stranded`
 * says that some class has lost its path. */
struct gate judge_exponent(const struct measure_request *limits, struct exponent_range weakest,
                           double tie_cost, bool stranded);

/* `worst` is the queue that is nearest to failing, and `where` names it, as "A>B" or as "A>B when
 * C>D fails". */
struct gate judge_overflow(const struct measure_request *limits, const struct judged_queue *worst,
                           const char *where, bool stranded);

/* The elastic class that is nearest to missing its least throughput. */
struct slowest_class {
    const char *name; /* NULL if there is none */
    struct throughput throughput;
    double limit;
};

bool is_slower(const struct slowest_class *one, const struct slowest_class *other);
bool find_slowest_class(buftail_context *ctx, const struct measure_request *limits,
                        const struct evaluation *evaluation, struct slowest_class *slowest);

/* An error if there is a limit on throughput and no class for it to judge. */
bool check_throughput_limit(buftail_context *ctx, const struct measure_request *limits,
                            const buftail_model *model);

/* `when` is "" or a phrase such as " when C>D fails". */
struct gate judge_throughput(const struct measure_request *limits,
                             const struct slowest_class *slowest, const char *when, bool stranded);

/* `where` names the pair that is nearest to failing, as "from A to B". */
struct gate judge_availability(double limit, struct figure unavailable, double unexplored,
                               const char *where);

/* All gates on one evaluation. False on an error, whatever the verdict. */
bool judge_evaluation(buftail_context *ctx, const struct measure_request *limits,
                      const struct evaluation *evaluation, bool stranded, struct gates *gates);

static inline bool gate_passes(const struct gate *gate) { return gate->outcome <= GATE_PASSED; }
bool gates_pass(const struct gates *gates);
void warn_of_failed_gates(buftail_context *ctx, const struct gates *gates);

#endif
