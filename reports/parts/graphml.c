#include "reports/parts/graphml.h"

#include "evaluate/utilisation.h"
#include "reports/parts/queue.h"
#include "reports/write/graphml_document.h"
#include "topology/model_names.h"
#include "topology/service.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define FORMAT_VERSION "1"

/* The prefix of the results of an element's second queue. */
#define OTHER "other_"
#define MEMBER_SRLG "member_srlg_"

/* Each list ends with NULL. The input's attributes of these names are out of date. */
static const char *const node_names[] = {"label", "capacity", "buffer", NULL};
static const char *const drawn_node_names[] = {"label", "capacity", "buffer", "x", "y", NULL};
static const char *const link_names[] = {"capacity",         "buffer",  "weight",      "srlg",
                                         "buftail_parallel", "members", "min_members", NULL};
static const char *const result_names[] = {
    "queue_name",   "tail_exponent",  "kappa",       "kappa_lower",       "queue_floor",
    "queue_status", "queue_critical", "queue_cause", "queue_utilisation", NULL};

enum class_fate { CLASS_KEPT, CLASS_REROUTED, CLASS_LOST };

struct saved_model {
    const struct network *network;
    const struct analysis *analysis;
    bool directed, with_classes;
    bool has_elastic;
    const char *class_prefix;
    enum class_fate *fates;
    /* The queues that have results, or NONE: one for each node and two for each link. */
    int *node_queues, (*link_queues)[2];
};

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcasecmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

static void write_originals(struct graphml_writer *document, const struct attribute *attributes,
                            int count, const char *const *replaced) {
    for (int i = 0; i < count; i++) {
        const char *name = attributes[i].name;
        size_t prefix = strncmp(name, OTHER, strlen(OTHER)) == 0 ? strlen(OTHER) : 0;
        if (!is_among(name, replaced) && strncasecmp(name, MEMBER_SRLG, strlen(MEMBER_SRLG)) != 0 &&
            !is_among(name + prefix, result_names))
            document_datum(document, name, attributes[i].type ? attributes[i].type : "string",
                           attributes[i].value);
    }
}

static void write_queue_result(struct graphml_writer *document, const struct saved_model *saved,
                               int index, const char *prefix) {
    if (!saved->analysis || index == NONE)
        return;
    struct report *out = document_scratch(document);
    const struct queue *queue = &saved->network->queues[index];
    const struct queue_result *result = &saved->analysis->queues[index];
    const struct overload *overload = &result->overload;
    document_text(document, phrase(out, "%squeue_name", prefix), queue->name);
    document_number(document, phrase(out, "%stail_exponent", prefix), result->tail_exponent);
    document_number(document, phrase(out, "%skappa", prefix), overload->kappa);
    document_number(document, phrase(out, "%skappa_lower", prefix), overload->kappa_lower);
    document_number(document, phrase(out, "%squeue_floor", prefix), result->floor);
    document_text(document, phrase(out, "%squeue_status", prefix),
                  overload_status_name(overload->status));
    document_datum(document, phrase(out, "%squeue_critical", prefix), "boolean",
                   overload->critical ? "true" : "false");
    document_text(document, phrase(out, "%squeue_cause", prefix),
                  cause_text(out, saved->network, result));
    document_number(document, phrase(out, "%squeue_utilisation", prefix), utilisation(queue));
}

/* An unlimited buffer is written only where the file said so, which --buffer then leaves alone. */
static void write_buffer(struct graphml_writer *document, struct buffer_size size,
                         const struct attribute *attributes, int count) {
    bool stated = isfinite(size.amount);
    for (int i = 0; i < count; i++)
        stated = stated || strcasecmp(attributes[i].name, "buffer") == 0;
    if (size.is_time)
        document_text(document, "buffer",
                      phrase(document_scratch(document), "%s s", format_exact(size.amount).text));
    else if (stated)
        document_number(document, "buffer", size.amount);
}

static void write_node(struct graphml_writer *document, const struct saved_model *saved,
                       int index) {
    const struct node *node = &saved->network->model->nodes[index];
    bool drawn = node->position == POSITION_DRAWING;
    document_begin_node(document, node->id);
    document_text(document, "label", node->name);
    document_number(document, "capacity", node->capacity);
    write_buffer(document, (struct buffer_size){node->buffer, node->buffer_is_time},
                 node->attributes, node->attribute_count);
    if (drawn) {
        document_number(document, "x", node->x);
        document_number(document, "y", node->y);
    }
    write_originals(document, node->attributes, node->attribute_count,
                    drawn ? drawn_node_names : node_names);
    int weakest = saved->analysis ? saved->analysis->nodes[index].weakest : NONE;
    write_queue_result(document, saved, weakest, "");
    if (saved->node_queues[index] != weakest)
        write_queue_result(document, saved, saved->node_queues[index], OTHER);
    document_end_element(document);
}

/* Failed members are left out, as failed links are. */
static void write_members(struct graphml_writer *document, const struct link *link) {
    struct report *out = document_scratch(document);
    if (link->members > 0)
        document_datum(document, "members", "int", phrase(out, "%d", working_members(link)));
    if (link->min_members > 0)
        document_datum(document, "min_members", "int", phrase(out, "%d", link->min_members));
    for (int m = 0, number = 0; link->member_srlgs && m < link->members; m++)
        if (!(link->failed_members >> m & 1))
            document_text(document, phrase(out, MEMBER_SRLG "%d", ++number), link->member_srlgs[m]);
}

static bool has_attribute(struct report *out, const struct link *link, const char *prefix,
                          const char *word) {
    const char *name = phrase(out, "%s%s", prefix, word);
    for (int i = 0; i < link->attribute_count; i++)
        if (strncasecmp(link->attributes[i].name, name, strlen(name)) == 0)
            return true;
    return false;
}

/* A rate is written only where the link's own attributes would not give it again. */
static void write_downtime(struct graphml_writer *document, const struct link *link,
                           const char *prefix, struct downtime downtime) {
    struct report *out = document_scratch(document);
    if (downtime.source &&
        !(has_attribute(out, link, prefix, "mtbf") && has_attribute(out, link, prefix, "mttr")) &&
        !has_attribute(out, link, prefix, "unavailability"))
        document_number(document, phrase(out, "%sunavailability", prefix), downtime.share);
}

static void write_edge(struct graphml_writer *document, const struct saved_model *saved, int index,
                       bool backwards, const int queues[2]) {
    const struct link *link = &saved->network->model->links[index];
    int ordinal = saved->network->link_ordinals[2 * index + backwards];
    const struct node *nodes = saved->network->model->nodes;
    document_begin_edge(document, nodes[backwards ? link->to : link->from].id,
                        nodes[backwards ? link->from : link->to].id);
    document_number(document, "capacity",
                    link->failed_members ? member_capacity(link) * working_members(link)
                                         : link->capacity);
    write_members(document, link);
    write_downtime(document, link, "", link->downtime);
    write_downtime(document, link, "member_", link->member_downtime);
    write_buffer(document, (struct buffer_size){link->buffer, link->buffer_is_time},
                 link->attributes, link->attribute_count);
    document_number(document, "weight", link->weight);
    document_text(document, "srlg", link->srlg);
    if (ordinal > 1)
        document_datum(document, "buftail_parallel", "int",
                       phrase(document_scratch(document), "%d", ordinal));
    write_originals(document, link->attributes, link->attribute_count, link_names);
    write_queue_result(document, saved, queues[0], "");
    write_queue_result(document, saved, queues[1], OTHER);
    document_end_element(document);
}

static double exponent_of(const struct saved_model *saved, int queue) {
    return queue == NONE ? NAN : saved->analysis->queues[queue].tail_exponent;
}

/* NetworkX refuses mixed directions, so among directed links an undirected one becomes two. */
static void write_link(struct graphml_writer *document, const struct saved_model *saved,
                       int index) {
    const buftail_model *model = saved->network->model;
    const struct link *link = &model->links[index];
    if (link->failed || model->nodes[link->from].failed || model->nodes[link->to].failed)
        return;
    int forth = saved->link_queues[index][0], back = saved->link_queues[index][1];
    if (saved->directed) {
        write_edge(document, saved, index, false, (int[]){forth, NONE});
        if (!link->directed)
            write_edge(document, saved, index, true, (int[]){back, NONE});
    } else if (forth == NONE || exponent_of(saved, back) < exponent_of(saved, forth)) {
        write_edge(document, saved, index, false, (int[]){back, forth});
    } else {
        write_edge(document, saved, index, false, (int[]){forth, back});
    }
}

static void write_class(struct graphml_writer *document, const struct saved_model *saved,
                        int index) {
    struct report *out = document_scratch(document);
    const buftail_model *model = saved->network->model;
    const struct traffic_class *traffic = &model->classes[index];
    document_begin_node(document, phrase(out, "%s%d", saved->class_prefix, index + 1));
    document_text(document, "name", traffic->name);
    if (traffic->route_length > 0 && saved->fates[index] == CLASS_KEPT) {
        document_text(document, "route",
                      nodes_text(out, model, traffic->route, traffic->route_length));
    } else {
        document_text(document, "source", model->nodes[traffic->source].name);
        document_text(document, "target", model->nodes[traffic->target].name);
    }
    if (traffic->model != TRAFFIC_SESSIONS)
        document_text(document, "model", traffic_model_name(traffic->model));
    document_number(document, "rate", traffic->rate);
    document_number(document, "load", traffic->load);
    document_number(document, "beta", traffic->beta);
    document_number(document, "duration", traffic->duration);
    document_number(document, "burst", traffic->burst);
    if (saved->has_elastic)
        document_text(document, "transport", traffic->service.is_elastic ? "tcp" : "udp");
    document_number(document, "rtt", traffic->service.rtt > 0 ? traffic->service.rtt : NAN);
    if (traffic->service.priority)
        document_datum(document, "priority", "int", phrase(out, "%d", traffic->service.priority));
    if (traffic->sources > 0)
        document_datum(document, "sources", "long", phrase(out, "%" PRId64, traffic->sources));
    document_end_element(document);
}

static void write_content(struct graphml_writer *document, const void *data) {
    const struct saved_model *saved = data;
    const buftail_model *model = saved->network->model;
    buftail_context *ctx = document_scratch(document)->ctx;
    document_datum(document, "buftail_format", "int", FORMAT_VERSION);
    document_text(document, "buftail_routing", model->single_path ? "single" : "ecmp");
    document_number(document, "buftail_gravity",
                    saved->with_classes && model->gravity > 0 ? model->gravity : NAN);
    document_text(document, "label", model->title);
    for (int i = 0; i < model->node_count && keep_going(ctx); i++)
        if (!model->nodes[i].failed)
            write_node(document, saved, i);
    for (int i = 0; i < model->link_count && keep_going(ctx); i++)
        write_link(document, saved, i);
    /* A series stays in its own file, as one hour of it would be counted twice beside that file. */
    for (int i = 0; saved->with_classes && i < model->class_count && keep_going(ctx); i++)
        if (saved->fates[i] != CLASS_LOST && !model->classes[i].series)
            write_class(document, saved, i);
}

/* A prefix that no node's id has. */
static const char *choose_class_prefix(struct report *out, const buftail_model *model) {
    const char *prefix = "class";
    for (int i = 0; i < model->node_count; i++)
        while (strncmp(model->nodes[i].id, prefix, strlen(prefix)) == 0 && keep_going(out->ctx))
            prefix = phrase(out, "%s_", prefix);
    return prefix;
}

static void find_queues(struct saved_model *saved) {
    const buftail_model *model = saved->network->model;
    for (int i = 0; i < model->node_count; i++)
        saved->node_queues[i] = NONE;
    for (int i = 0; i < model->link_count; i++)
        saved->link_queues[i][0] = saved->link_queues[i][1] = NONE;
    for (int i = 0; saved->analysis && i < saved->analysis->ranked_count; i++) {
        int index = saved->analysis->ranking[i];
        const struct queue *queue = &saved->network->queues[index];
        if (queue->link == NONE)
            saved->node_queues[queue->node] = index;
        else
            saved->link_queues[queue->link][queue->node != model->links[queue->link].from] = index;
    }
}

void write_graphml(struct report *out, const struct network *network,
                   const struct analysis *analysis) {
    const buftail_model *model = network->model;
    struct saved_model saved = {.network = network,
                                .analysis = analysis,
                                .with_classes = !out->topology_only,
                                .has_elastic = first_elastic_class(model) != NULL,
                                .class_prefix = choose_class_prefix(out, model)};
    if (!ARENA_ARRAY(out->ctx, &out->arena, saved.fates, model->class_count) ||
        !ARENA_ARRAY(out->ctx, &out->arena, saved.node_queues, model->node_count) ||
        !ARENA_ARRAY(out->ctx, &out->arena, saved.link_queues, model->link_count))
        return;
    for (int i = 0; i < network->rerouted_count; i++)
        saved.fates[network->rerouted[i]] = CLASS_REROUTED;
    for (int i = 0; i < network->unroutable_count; i++)
        saved.fates[network->unroutable[i]] = CLASS_LOST;
    for (int i = 0; i < model->link_count; i++)
        saved.directed = saved.directed || model->links[i].directed;
    find_queues(&saved);
    write_document(out, saved.directed, write_content, &saved);
}
