#include "evaluate/scope.h"

#include "topology/scenario/class_choice.h"
#include "topology/service.h"

#include <stdio.h>
#include <stdlib.h>

bool *classes_in_scope(buftail_context *ctx, const buftail_model *model,
                       const struct traffic_scope *scope) {
    struct class_choice choice = {0};
    bool *chosen = choose_classes(ctx, model, scope->classes ? scope->classes : "",
                                  (struct origin){.file = "--class"}, &choice)
                       ? allocate(ctx, (size_t)model->class_count, sizeof *chosen)
                       : NULL;
    for (int i = 0; chosen && i < choice.count; i++)
        chosen[choice.classes[i]] =
            !scope->level || class_level(&model->classes[choice.classes[i]]) == scope->level;
    free(choice.classes);
    return chosen;
}

struct short_text level_name(int level) {
    struct short_text name = {"the last level"};
    if (level != LAST_LEVEL)
        snprintf(name.text, sizeof name.text, "priority %d", level);
    return name;
}

bool check_scope(buftail_context *ctx, const buftail_model *model, struct traffic_scope *scope) {
    if (!is_narrowed(scope))
        return true;
    bool *chosen = classes_in_scope(ctx, model, scope);
    if (!chosen)
        return false;
    for (int c = 0; c < model->class_count; c++)
        if (chosen[c] && class_level(&model->classes[c]) > scope->last_level)
            scope->last_level = class_level(&model->classes[c]);
    free(chosen);
    return scope->last_level > 0 ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "no class%s has %s; 'buftail info' lists the priorities of the classes",
                scope->classes ? " that --class names" : "", level_name(scope->level).text);
}

unsigned *levels_in_scope(buftail_context *ctx, const struct network *network,
                          const struct traffic_scope *scope) {
    bool *chosen = classes_in_scope(ctx, network->model, scope);
    unsigned *levels = chosen ? allocate(ctx, (size_t)network->queue_count, sizeof *levels) : NULL;
    for (int f = 0; levels && f < network->flow_count; f++)
        for (int s = network->flows[f].last_stage; chosen[network->flows[f].traffic] && s != NONE;
             s = network->stages[s].parent)
            levels[network->stages[s].queue] |= 1U << class_level(flow_class(network, f));
    free(chosen);
    return levels;
}
