/* A scenario: changes to a model, from options or from a table. See docs/whatif.md. */
#ifndef TOPOLOGY_SCENARIO_SCENARIO_H
#define TOPOLOGY_SCENARIO_SCENARIO_H

#include "support/units/units.h"
#include "topology/model.h"
#include "topology/request.h"

enum change_kind {
    CHANGE_REROUTE,
    CHANGE_FAIL,
    CHANGE_FAIL_NODE,
    CHANGE_FAIL_SRLG,
    CHANGE_SET_CAPACITY,
    CHANGE_SET_WEIGHT,
    CHANGE_SCALE,
    CHANGE_ADD_LINK,
    CHANGE_ADD_DEMAND,
    CHANGE_SET_RATE,
    CHANGE_SET_BUFFER,
    CHANGE_FAIL_MEMBER,
    CHANGE_ADD_MEMBER,
    CHANGE_KINDS
};

enum change_value { VALUE_NONE, VALUE_ROUTE, VALUE_NUMBER, VALUE_BUFFER };

/* How a kind of change is written. Its word names both the option and the rows of a table. */
struct change_syntax {
    const char *word;
    const char *subject; /* what it names, such as "a link" */
    const char *example; /* of an option that takes a value */
    enum change_value value;
    enum quantity quantity;
    bool subject_optional;
};

extern const struct change_syntax change_syntaxes[CHANGE_KINDS];

/* The kind with this word in any letter case, or CHANGE_KINDS. */
enum change_kind change_kind_named(const char *word);

struct scenario_change {
    enum change_kind kind;
    const char *subject, *value; /* as written, or "" */
    double number;               /* the value, where it is one */
    struct buffer_size buffer;   /* likewise */
    struct origin origin;
};

/* A zeroed scenario is empty. */
struct scenario {
    struct arena arena;
    const char *new_network, *new_traffic; /* paths, or NULL; they apply before the changes */
    struct scenario_change *changes;
    int count;
    size_t room;
};

/* Copies the change's subject and value. The file of its origin must outlive the scenario. */
bool scenario_add(buftail_context *ctx, struct scenario *scenario, struct scenario_change change);
void scenario_free(struct scenario *scenario);

/* Adds the rows of a table. The path must outlive the scenario. */
bool scenario_read(buftail_context *ctx, struct scenario *scenario, const char *path,
                   const struct table_format *format);

/* Adds a change as its option gives it, such as "web=1.2". The text is copied. */
bool scenario_add_text(buftail_context *ctx, struct scenario *scenario, enum change_kind kind,
                       const char *text);

/* A changed model, for buftail_model_free. It borrows from the scenario and the baseline. Route it
 * with NETWORK_SURVIVE_FAILURES. New files, links and demands are read as the baseline was. */
buftail_model *scenario_apply(buftail_context *ctx, const struct scenario *scenario,
                              const buftail_model *baseline, const struct model_request *reading);

#endif
