#include "studies/mux/mux.h"

#include "studies/mux/buffers.h"
#include "studies/mux/check.h"
#include "studies/mux/dimension.h"

#include <stdlib.h>

/* With a target, what the request leaves out is sought, even if the network has a value for it. */
static bool choose_unknown(buftail_context *ctx, const struct queue_request *request,
                           struct mux_study *study) {
    bool has_buffer = request->buffers != NULL, has_capacity = !isnan(request->capacity);
    if (isnan(study->target.limit))
        return true;
    if (has_buffer && has_capacity)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "a target solves for --buffer or --capacity; leave one of them out");
    study->unknown = has_buffer ? UNKNOWN_CAPACITY : UNKNOWN_BUFFER;
    return true;
}

static bool list_buffers(buftail_context *ctx, const char *text, struct mux_study *study,
                         struct buffer_list *list) {
    struct queue_input *input = &study->input;
    if (study->unknown == UNKNOWN_CAPACITY)
        input->capacity = NAN;
    else if (isnan(input->capacity))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "mux needs --capacity RATE, or --buffer SIZE with --max-overflow P to find it");
    if (study->unknown == UNKNOWN_BUFFER) {
        struct multiplexer mux = input_multiplexer(input);
        list->sizes[0] = needed_buffer(ctx, study->target, &mux);
        list->count = 1;
        return keep_going(ctx);
    }
    return buffers_read(ctx, text, input, list) &&
           (list->count > 0 || fail(ctx, BUFTAIL_BAD_USAGE,
                                    "mux needs --buffer SIZE, or --max-overflow P to find it"));
}

static bool add_point(buftail_context *ctx, struct mux_study *study, double buffer) {
    struct multiplexer mux = input_multiplexer(&study->input);
    if (study->unknown == UNKNOWN_CAPACITY)
        mux.capacity = needed_capacity(ctx, study->target, &mux, buffer);
    bool solve = study->solution_count == 0 || study->unknown == UNKNOWN_CAPACITY;
    if (!keep_going(ctx) ||
        (solve && !mux_solve(ctx, &mux, ALL_MEASURES, &study->solutions[study->solution_count++])))
        return false;
    struct mux_point *point = &study->points[study->point_count++];
    point->buffer = buffer;
    point->solution = &study->solutions[study->solution_count - 1];
    if (!mux_measure(ctx, point->solution, buffer, &point->measures))
        return false;
    point->cautions = find_cautions(point->solution, buffer, &point->measures) |
                      caution_if(study->input.transit_load > 0, CAUTION_TRANSIT);
    if (study->unknown != UNKNOWN_NONE) {
        struct judgement judged = judge_queue(ctx, study->target, &mux, buffer);
        point->criterion = judged.criterion;
        point->cautions |= judged.cautions;
    }
    count_cautions(point->cautions, study->caution_counts);
    return keep_going(ctx);
}

static bool run(buftail_context *ctx, const struct mux_request *request, struct mux_study *study) {
    struct buffer_list buffers;
    study->target = request->target;
    if (!choose_unknown(ctx, &request->queue, study) ||
        !queue_input_read(ctx, &request->queue, &study->input) ||
        !queue_input_join_alike(ctx, &study->input) ||
        !list_buffers(ctx, request->queue.buffers, study, &buffers))
        return false;
    study->points = allocate(ctx, (size_t)buffers.count, sizeof *study->points);
    study->solutions = allocate(ctx, (size_t)buffers.count, sizeof *study->solutions);
    if (!study->points || !study->solutions)
        return false;
    for (int i = 0; i < buffers.count; i++)
        if (!add_point(ctx, study, buffers.sizes[i]))
            return false;
    warn_of_cautions(ctx, study->caution_counts, study->point_count);
    return !request->check || check_by_simulation(ctx, request->simulation, study);
}

struct mux_study *mux_study_run(buftail_context *ctx, const struct mux_request *request) {
    struct mux_study *study = allocate(ctx, 1, sizeof *study);
    if (study && run(ctx, request, study))
        return study;
    mux_study_free(study);
    return NULL;
}

void mux_study_free(struct mux_study *study) {
    if (!study)
        return;
    for (int i = 0; i < study->solution_count; i++)
        mux_solution_free(&study->solutions[i]);
    free(study->solutions);
    free(study->points);
    queue_input_free(&study->input);
    free(study);
}
