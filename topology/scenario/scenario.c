#include "topology/scenario/scenario.h"

#include "support/table/columns.h"
#include <stdlib.h>
#include <string.h>

const struct change_syntax change_syntaxes[CHANGE_KINDS] = {
    [CHANGE_REROUTE] = {"reroute", "a class", "web=A>C>D", .value = VALUE_ROUTE},
    [CHANGE_FAIL] = {"fail", "a link", .value = VALUE_NONE},
    [CHANGE_FAIL_NODE] = {"fail-node", "a node", .value = VALUE_NONE},
    [CHANGE_FAIL_SRLG] = {"fail-srlg", "a shared-risk group", .value = VALUE_NONE},
    [CHANGE_SET_CAPACITY] = {"set-capacity", "a link or a node", "A>B=40G", .value = VALUE_NUMBER,
                             .quantity = QUANTITY_RATE},
    [CHANGE_SET_WEIGHT] = {"set-weight", "a link", "A>B=10", .value = VALUE_NUMBER},
    [CHANGE_SCALE] = {"scale", "a class", "web=1.2", .value = VALUE_NUMBER,
                      .subject_optional = true},
    [CHANGE_ADD_LINK] = {"add-link", "two nodes", "A>B=100G", .value = VALUE_NUMBER,
                         .quantity = QUANTITY_RATE},
    [CHANGE_ADD_DEMAND] = {"add-demand", "two nodes", "A>B=5G", .value = VALUE_NUMBER,
                           .quantity = QUANTITY_RATE},
    [CHANGE_SET_RATE] = {"set-rate", "a class or a profile", "bulk=1G", .value = VALUE_NUMBER,
                         .quantity = QUANTITY_RATE},
    [CHANGE_SET_BUFFER] = {"set-buffer", "a link or a node", "A>B=10ms", .value = VALUE_BUFFER,
                           .subject_optional = true},
    [CHANGE_FAIL_MEMBER] = {"fail-member", "a bundle", .value = VALUE_NONE},
    [CHANGE_ADD_MEMBER] = {"add-member", "a link", .value = VALUE_NONE},
};

enum change_kind change_kind_named(const char *word) {
    enum change_kind kind = 0;
    while (kind < CHANGE_KINDS && !heading_is(word, heading_key(change_syntaxes[kind].word).text))
        kind++;
    return kind;
}

static const char *keep_trimmed(buftail_context *ctx, struct scenario *scenario, const char *text) {
    struct span span = span_trim(span_of(text));
    return arena_text(ctx, &scenario->arena, span.text, span.length);
}

bool scenario_add(buftail_context *ctx, struct scenario *scenario, struct scenario_change change) {
    change.subject = keep_trimmed(ctx, scenario, change.subject);
    change.value = keep_trimmed(ctx, scenario, change.value);
    if (!change.subject || !change.value ||
        !RESERVE(ctx, scenario->changes, scenario->room, scenario->count + 1))
        return false;
    scenario->changes[scenario->count++] = change;
    return true;
}

void scenario_free(struct scenario *scenario) {
    free(scenario->changes);
    arena_free(&scenario->arena);
    *scenario = (struct scenario){0};
}
