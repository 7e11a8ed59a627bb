/* Nodes, classes, links and queues by the names that users give, with candidates for a wrong one.
 */
#include "support/containers/name_list.h"
#include "support/spelling.h"
#include "support/words.h"
#include "topology/network.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool answers_to(const struct node *node, const char *name) {
    return strcasecmp(node->name, name) == 0 || strcasecmp(node->id, name) == 0 ||
           (node->label && strcasecmp(node->label, name) == 0);
}

static const char *node_name(const buftail_model *model, int index) {
    return model->nodes[index].name;
}

static const char *class_name(const buftail_model *model, int index) {
    return model->classes[index].name;
}

/* The nodes or the classes of a model. */
struct roster {
    const char *kind, *owner;
    int count;
    const char *(*name_at)(const buftail_model *model, int index);
};

/* Offers the names that are spelt most like the unknown one, or any if all are far from it. */
static bool fail_unknown(buftail_context *ctx, const buftail_model *model, struct roster roster,
                         const char *name, struct origin where) {
    struct name_list list = {0};
    int best = TOO_UNLIKE - 1;
    for (int i = 0; i < roster.count; i++) {
        int distance = spelling_slips(name, roster.name_at(model, i));
        if (distance < best) {
            best = distance;
            list.count = 0;
        }
        if (distance == best)
            name_list_add(&list, "'%s'", roster.name_at(model, i));
    }
    if (list.count)
        return fail_at(ctx, where, "unknown %s '%s'; did you mean %s?", roster.kind, name,
                       name_list_text(&list, "or"));
    for (int i = 0; i < roster.count; i++)
        name_list_add(&list, "'%s'", roster.name_at(model, i));
    return fail_at(ctx, where, "unknown %s '%s'; the %s has %s", roster.kind, name, roster.owner,
                   list.count ? name_list_text(&list, "and") : "none");
}

static bool fail_node(buftail_context *ctx, const buftail_model *model, const char *name,
                      struct origin where) {
    struct name_list list = {0};
    for (int n = 0; n < model->node_count; n++)
        if (answers_to(&model->nodes[n], name))
            name_list_add(&list, "'%s'", model->nodes[n].name);
    if (list.count)
        return fail_at(ctx, where, "the node '%s' is ambiguous; write %s", name,
                       name_list_text(&list, "or"));
    struct roster nodes = {"node", "network", model->node_count, node_name};
    return fail_unknown(ctx, model, nodes, name, where);
}

int model_find_node(buftail_context *ctx, const buftail_model *model, const char *name,
                    struct origin where) {
    int node = model_match_node(model, name, strlen(name));
    if (node == NONE)
        fail_node(ctx, model, name, where);
    return node;
}

int model_find_class(buftail_context *ctx, const buftail_model *model, const char *name,
                     struct origin where) {
    int found = model_match_class(model, name), alike = 0;
    if (found != NONE)
        return found;
    for (int c = 0; c < model->class_count; c++)
        if (strcasecmp(model->classes[c].name, name) == 0) {
            found = c;
            alike++;
        }
    if (alike == 1)
        return found;
    struct roster classes = {"class", "traffic", model->class_count, class_name};
    fail_unknown(ctx, model, classes, name, where);
    return NONE;
}

static struct span trimmed(const char *start, const char *end) {
    return span_trim((struct span){start, (size_t)(end - start)});
}

static int match_span(const buftail_model *model, struct span span) {
    return model_match_node(model, span.text, span.length);
}

/* The node's text before an arrow, which may be "->" unless a node is named so. */
static struct span near_end(const buftail_model *model, const char *text, const char *arrow) {
    struct span whole = trimmed(text, arrow);
    bool has_shaft = arrow > text && arrow[-1] == '-' && match_span(model, whole) == NONE;
    return has_shaft ? trimmed(text, arrow - 1) : whole;
}

/* Splits "B#2" into the node's text and the ordinal, unless a node is named so. */
static struct span far_end(const buftail_model *model, const char *text, int *ordinal) {
    struct span whole = trimmed(text, text + strlen(text));
    const char *mark = strrchr(text, '#');
    *ordinal = 0;
    if (!mark || match_span(model, whole) != NONE)
        return whole;
    char *end;
    long number = strtol(mark + 1, &end, 10);
    if (number < 1 || number > INT_MAX || end != whole.text + whole.length)
        return whole;
    *ordinal = (int)number;
    return trimmed(text, mark);
}

bool model_match_link(const buftail_model *model, const char *text, struct link_name *name) {
    for (const char *arrow = strchr(text, '>'); arrow; arrow = strchr(arrow + 1, '>')) {
        name->from = match_span(model, near_end(model, text, arrow));
        name->to = match_span(model, far_end(model, arrow + 1, &name->ordinal));
        if (name->from != NONE && name->to != NONE)
            return true;
    }
    return false;
}

int model_link_at(const buftail_model *model, struct link_name name) {
    int ordinal = 0;
    for (int l = 0; l < model->link_count; l++) {
        if (!link_leads(&model->links[l], name.from, name.to))
            continue;
        ordinal = next_ordinal(&model->links[l], ordinal);
        if (name.ordinal == 0 || name.ordinal == ordinal)
            return l;
    }
    return NONE;
}

int model_count_links(const buftail_model *model, int from, int to) {
    int count = 0;
    for (int l = 0; l < model->link_count; l++)
        count += link_leads(&model->links[l], from, to);
    return count;
}

static bool fail_link_ends(buftail_context *ctx, const buftail_model *model, const char *text,
                           struct origin where) {
    const char *arrow = strchr(text, '>');
    if (!arrow)
        return fail_at(ctx, where, "'%s' is not a link; write its ends as 'A>B'", text);
    int ordinal;
    struct span unknown = near_end(model, text, arrow);
    if (match_span(model, unknown) != NONE)
        unknown = far_end(model, arrow + 1, &ordinal);
    char *name = strndup(unknown.text, unknown.length);
    if (!name)
        return fail_memory(ctx);
    fail_node(ctx, model, name, where);
    free(name);
    return false;
}

bool fail_no_link(buftail_context *ctx, const buftail_model *model, int from, int to,
                  const char *subject, struct origin where) {
    struct name_list neighbours = {0};
    bool *listed = allocate(ctx, (size_t)model->node_count, sizeof *listed);
    for (int l = 0; listed && l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        int far = link->from == from ? link->to : link->from;
        if (link_leads(link, from, far) && !listed[far]) {
            name_list_add(&neighbours, "'%s'", model->nodes[far].name);
            listed[far] = true;
        }
    }
    free(listed);
    const char *start = model->nodes[from].name;
    bool one_way = model_count_links(model, to, from) > 0;
    return fail_at(ctx, where, "%s: no link leads from '%s' to '%s'%s; '%s' has links to %s",
                   subject, start, model->nodes[to].name,
                   one_way ? " (the one between them is directed the other way)" : "", start,
                   neighbours.count ? name_list_text(&neighbours, "and") : "no node");
}

bool model_find_link(buftail_context *ctx, const buftail_model *model, const char *text,
                     struct origin where, struct link_name *name) {
    if (!model_match_link(model, text, name))
        return fail_link_ends(ctx, model, text, where);
    if (model_link_at(model, *name) != NONE)
        return true;
    int parallel = model_count_links(model, name->from, name->to);
    if (!parallel)
        return fail_no_link(ctx, model, name->from, name->to, text, where);
    return fail_at(ctx, where, "%s: only %d link%s from '%s' to '%s'; 'info' lists the queues",
                   text, parallel, parallel == 1 ? " leads" : "s lead",
                   model->nodes[name->from].name, model->nodes[name->to].name);
}

static int queue_at(const struct network *network, int node, int link) {
    for (int q = 0; q < network->named_count; q++)
        if (network->queues[q].node == node && network->queues[q].link == link)
            return q;
    return NONE;
}

static int find_node_queue(buftail_context *ctx, const struct network *network, const char *name) {
    int node = model_find_node(ctx, network->model, name, (struct origin){0});
    int queue = node == NONE ? NONE : queue_at(network, node, NONE);
    if (node == NONE || queue != NONE)
        return queue;
    struct name_list ports = {0};
    for (int q = 0; q < network->named_count; q++)
        if (network->queues[q].node == node)
            name_list_add(&ports, "'%s'", network->queues[q].name);
    fail(ctx, BUFTAIL_BAD_INPUT, "the node '%s' has no capacity, so it is not a queue%s%s", name,
         ports.count ? "; choose one of its ports: " : "", name_list_text(&ports, "or"));
    return NONE;
}

int network_find_queue(buftail_context *ctx, const struct network *network, const char *name) {
    for (int q = 0; q < network->named_count; q++)
        if (strcmp(network->queues[q].name, name) == 0)
            return q;
    if (!strchr(name, '>') || model_match_node(network->model, name, strlen(name)) != NONE)
        return find_node_queue(ctx, network, name);
    struct link_name link;
    if (!model_find_link(ctx, network->model, name, (struct origin){0}, &link))
        return NONE;
    int queue = queue_at(network, link.from, model_link_at(network->model, link));
    if (queue == NONE)
        fail(ctx, BUFTAIL_BAD_INPUT, "the link '%s' has no capacity, so it is not a queue", name);
    return queue;
}
