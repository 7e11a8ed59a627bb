#include "studies/mux/input.h"

#include "topology/read.h"
#include "topology/service.h"
#include "topology/time/period.h"
#include "topology/traffic/traffic.h"

#include <stdlib.h>

static bool read_table(buftail_context *ctx, const struct queue_request *request,
                       struct queue_input *input) {
    input->model = traffic_load_classes(ctx, request->path, &request->reading.traffic);
    if (!input->model)
        return false;
    input->class_count = input->model->class_count;
    input->classes = allocate(ctx, (size_t)input->class_count, sizeof *input->classes);
    for (int i = 0; input->classes && i < input->class_count; i++)
        input->classes[i] = input->model->classes[i];
    return input->classes != NULL;
}

/* A class that comes on several paths is one class here. */
static bool collect_flows(buftail_context *ctx, struct queue_input *input, int queue) {
    const struct network *network = input->network;
    size_t room = 0;
    int last_class = NONE;
    for (int f = 0; f < network->flow_count; f++) {
        const struct flow *flow = &network->flows[f];
        int stage = flow_stage_at(network, f, queue);
        if (stage == NONE)
            continue;
        if (flow->traffic != last_class) {
            if (!RESERVE(ctx, input->classes, room, input->class_count + 1))
                return false;
            struct traffic_class *added = &input->classes[input->class_count++];
            *added = *flow_class(network, f);
            added->load = 0;
            added->sources = 0;
            last_class = flow->traffic;
        }
        input->classes[input->class_count - 1].load += flow->load;
        input->classes[input->class_count - 1].sources += flow->sources;
        input->transit_load += network->stages[stage].parent == NONE ? 0 : flow->load;
    }
    return true;
}

static bool read_network(buftail_context *ctx, const struct queue_request *request,
                         struct queue_input *input) {
    input->model = model_load(ctx, request->path, &request->reading);
    input->network = input->model && model_check_sessions(ctx, input->model)
                         ? network_build(ctx, input->model, 0)
                         : NULL;
    int queue = input->network ? network_find_queue(ctx, input->network, request->queue) : NONE;
    if (queue == NONE)
        return false;
    if (input->model->history)
        warn_user(
            ctx, "the loads are those of the busiest hour, from %s; 'risk' judges the whole period",
            format_slot(&input->model->history->period, input->model->busiest_slot).text);
    const struct queue *chosen = &input->network->queues[queue];
    input->queue = chosen->name;
    input->buffer = chosen->buffer;
    if (isnan(input->capacity))
        input->capacity = chosen->capacity;
    return collect_flows(ctx, input, queue);
}

static bool scale_loads(buftail_context *ctx, double factor, struct queue_input *input) {
    input->transit_load *= factor;
    for (struct traffic_class *traffic = input->classes;
         traffic < input->classes + input->class_count; traffic++) {
        traffic->load *= factor;
        if (factor > 1 && traffic->load >= class_peak(traffic))
            return fail_at(
                ctx, traffic->origin,
                "--scale takes class '%s' beyond the peak of its sources; give it more of them",
                traffic->name);
    }
    return true;
}

bool queue_input_read(buftail_context *ctx, const struct queue_request *request,
                      struct queue_input *input) {
    input->capacity = request->capacity;
    input->buffer = INFINITY;
    if (!(request->queue ? read_network : read_table)(ctx, request, input) ||
        !scale_loads(ctx, request->scale, input))
        return false;
    const struct traffic_class *beyond = class_beyond_fifo(
        &(buftail_model){.classes = input->classes, .class_count = input->class_count});
    return !beyond || fail_at(ctx, beyond->origin,
                              "class '%s' %s, and the formulas for one queue are for fixed rates "
                              "in FIFO order; 'risk' and 'simulate' allow for that. To study it "
                              "here, remove its transport and priority",
                              beyond->name, beyond_fifo_text(beyond));
}

void queue_input_free(struct queue_input *input) {
    free(input->classes);
    network_free(input->network);
    buftail_model_free(input->model);
}

buftail_model *one_queue_model(buftail_context *ctx, const struct multiplexer *mux) {
    static const int route[] = {0};
    buftail_model *model = model_new(ctx);
    bool built = model && model_add_node(ctx, model, "queue", mux->capacity);
    for (int i = 0; built && i < mux->class_count; i++) {
        struct traffic_class traffic = mux->classes[i];
        traffic.source = traffic.target = 0;
        traffic.route = route;
        traffic.route_length = 1;
        built = traffic.load == 0 || model_add_class(ctx, model, &traffic);
    }
    if (built)
        return model;
    buftail_model_free(model);
    return NULL;
}

static bool same(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

static bool alike(const struct traffic_class *a, const struct traffic_class *b) {
    return a->model == b->model && same(a->rate, b->rate) && same(a->beta, b->beta) &&
           same(a->duration, b->duration) && same(a->burst, b->burst) &&
           fabs(class_activity(a) - class_activity(b)) <= 1e-12 * class_activity(a);
}

static bool join_classes(buftail_context *ctx, struct queue_input *input, int *joined) {
    struct traffic_class *classes = input->classes;
    int kept = 0;
    for (int i = 0; i < input->class_count && keep_going(ctx); i++) {
        int twin = 0;
        while (twin < kept && !alike(&classes[twin], &classes[i]))
            twin++;
        if (twin == MOST_QUEUE_CLASSES)
            return fail_at(ctx, classes[i].origin,
                           "more than %d different classes share the queue; round their rates, "
                           "betas and durations to fewer values",
                           MOST_QUEUE_CLASSES);
        if (twin == kept) {
            classes[kept++] = classes[i];
        } else {
            classes[twin].load += classes[i].load;
            classes[twin].sources += classes[i].sources;
            joined[twin]++;
        }
    }
    input->class_count = kept;
    return keep_going(ctx);
}

bool queue_input_join_alike(buftail_context *ctx, struct queue_input *input) {
    int *joined = allocate(ctx, (size_t)input->class_count, sizeof *joined);
    bool done = joined && join_classes(ctx, input, joined);
    for (int i = 0; done && i < input->class_count; i++) {
        const char **name = &input->classes[i].name;
        if (joined[i] > 0)
            *name = arena_format(ctx, &input->model->arena, "%s (+%d alike)", *name, joined[i]);
        done = *name != NULL;
    }
    free(joined);
    return done;
}
