#include "studies/mux/mux.h"

#include "studies/mux/buffers.h"
#include "studies/mux/check.h"
#include "studies/mux/dimension.h"
#include "studies/mux/sampled_dimension.h"
#include "support/parallel.h"
#include "support/units/units.h"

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
        list->count = 1;
        return true;
    }
    return buffers_read(ctx, text, input, list) &&
           (list->count > 0 || fail(ctx, BUFTAIL_BAD_USAGE,
                                    "mux needs --buffer SIZE, or --max-overflow P to find it"));
}

static bool check_solvable(buftail_context *ctx, const struct mux_study *study) {
    struct multiplexer mux = input_multiplexer(&study->input);
    double load = multiplexer_load(&mux);
    if (study->unknown == UNKNOWN_CAPACITY && load == 0)
        return fail(ctx, BUFTAIL_BAD_INPUT, "the queue has no traffic, so any capacity will do");
    if (study->unknown == UNKNOWN_BUFFER && !overloads(mux.capacity, load) &&
        overloads(multiplexer_peak(&mux), mux.capacity))
        return fail(ctx, BUFTAIL_BAD_INPUT,
                    "no buffer is enough: the load, %s, is not below the capacity, %s",
                    format_quantity(load, QUANTITY_RATE).text,
                    format_quantity(mux.capacity, QUANTITY_RATE).text);
    return study->target.by != JUDGED_BY_ESTIMATE || !study->untimed ||
           require_durations(ctx, &mux);
}

/* A queue with its unknown filled in. */
struct sized_queue {
    struct multiplexer mux;
    double buffer;
    bool found;
    struct judgement judged;
};

static struct sized_queue size_queue(buftail_context *ctx, const struct mux_study *study,
                                     struct buffer_size buffer, bool sampled) {
    struct sized_queue sized = {.mux = input_multiplexer(&study->input)};
    struct multiplexer *mux = &sized.mux;
    if (study->unknown == UNKNOWN_CAPACITY) {
        mux->capacity =
            (sampled ? sampled_capacity : needed_capacity)(ctx, study->target, mux, buffer);
        sized.buffer = buffer_bits(buffer, mux->capacity);
    } else {
        sized.buffer = (sampled ? sampled_buffer : needed_buffer)(ctx, study->target, mux);
    }
    sized.found = isfinite(mux->capacity) && isfinite(sized.buffer);
    if (sized.found)
        sized.judged =
            (sampled ? judge_by_estimate : judge_queue)(ctx, study->target, mux, sized.buffer);
    return sized;
}

static bool formula_stands(buftail_context *ctx, struct target target,
                           const struct sized_queue *sized) {
    struct queue_estimate estimate;
    return sized->found && !sized->judged.doubtful &&
           sample_overflow(ctx, target.sampling, &sized->mux, sized->buffer, &estimate) &&
           !estimate_refutes(target, &estimate, multiplexer_load(&sized->mux));
}

static struct sized_queue meet_target(buftail_context *ctx, const struct mux_study *study,
                                      struct buffer_size buffer) {
    struct target target = study->target;
    if (target.by == JUDGED_BY_ESTIMATE)
        return size_queue(ctx, study, buffer, true);
    struct sized_queue by_formula = size_queue(ctx, study, buffer, false);
    if (target.by == JUDGED_BY_FORMULA || !study->estimated ||
        formula_stands(ctx, target, &by_formula))
        return by_formula;
    struct sized_queue by_estimate = size_queue(ctx, study, buffer, true);
    by_formula.judged.cautions |= caution_if(true, CAUTION_UNCONFIRMED);
    return by_estimate.found ? by_estimate : by_formula;
}

static bool add_point(buftail_context *ctx, struct mux_study *study, struct buffer_size buffer) {
    bool capacity_sought = study->unknown == UNKNOWN_CAPACITY;
    struct sized_queue sized = {input_multiplexer(&study->input), buffer.amount, true, {0}};
    if (study->unknown != UNKNOWN_NONE)
        sized = meet_target(ctx, study, buffer);
    if (!sized.found)
        return fail(
            ctx, BUFTAIL_BAD_INPUT, "no %s meets the target%s; raise the target or the %s",
            capacity_sought ? "capacity" : "buffer",
            study->estimated && study->target.by != JUDGED_BY_FORMULA ? "" : " by these formulas",
            capacity_sought ? "buffer" : "capacity");
    bool solve = study->solution_count == 0 || capacity_sought;
    if (!keep_going(ctx) || (solve && !mux_solve(ctx, &sized.mux, ALL_MEASURES,
                                                 &study->solutions[study->solution_count++])))
        return false;
    struct mux_point *point = &study->points[study->point_count++];
    point->buffer = sized.buffer;
    point->buffer_time = buffer.is_time ? buffer.amount : NAN;
    point->solution = &study->solutions[study->solution_count - 1];
    if (!mux_measure(ctx, point->solution, point->buffer, &point->measures))
        return false;
    unsigned cautions = find_cautions(point->solution, point->buffer, &point->measures);
    point->doubtful = doubtful_measures(cautions, point->solution->regime, &point->measures);
    point->cautions = cautions | sized.judged.cautions |
                      caution_if(study->input.transit_load > 0, CAUTION_TRANSIT);
    point->criterion = sized.judged.criterion;
    point->by_estimate = sized.judged.by_estimate;
    count_cautions(point->cautions, study->caution_counts);
    return keep_going(ctx);
}

/* Each point has two items: its overflow and loss, and its tail. */
static void estimate_item(buftail_context *ctx, void *user, int item, int worker) {
    (void)worker;
    struct mux_study *study = user;
    struct mux_point *point = &study->points[item / 2];
    struct multiplexer mux = input_multiplexer(&study->input);
    struct sampling_request sampling = study->target.sampling;
    mux.capacity = point->solution->capacity;
    sampling.threads /= 2 * study->point_count;
    (item % 2 ? sample_tail : sample_overflow)(ctx, sampling, &mux, point->buffer,
                                               &point->estimate);
}

static bool add_estimates(buftail_context *ctx, struct mux_study *study) {
    return parallel_for(ctx, (struct parallel_loop){.end = 2 * study->point_count,
                                                    .threads = study->target.sampling.threads,
                                                    .run = estimate_item,
                                                    .user = study,
                                                    .task = "sampling"});
}

static bool run(buftail_context *ctx, const struct mux_request *request, struct mux_study *study) {
    struct buffer_list buffers = {0};
    study->target = request->target;
    if (!choose_unknown(ctx, &request->queue, study) ||
        !queue_input_read(ctx, &request->queue, &study->input) ||
        !queue_input_join_alike(ctx, &study->input) ||
        !list_buffers(ctx, request->queue.buffers, study, &buffers))
        return false;
    struct multiplexer mux = input_multiplexer(&study->input);
    study->untimed = class_without_duration(&mux);
    study->estimated = !request->formulas_only && !study->untimed;
    study->points = allocate(ctx, (size_t)buffers.count, sizeof *study->points);
    study->solutions = allocate(ctx, (size_t)buffers.count, sizeof *study->solutions);
    if (!study->points || !study->solutions || !check_solvable(ctx, study))
        return false;
    for (int i = 0; i < buffers.count; i++) {
        if (!add_point(ctx, study, (struct buffer_size){buffers.sizes[i], buffers.are_times}))
            return false;
        if (study->unknown == UNKNOWN_CAPACITY)
            report_progress(ctx, "finding capacities", (size_t)i + 1, (size_t)buffers.count);
    }
    warn_of_cautions(ctx, study->caution_counts, study->point_count);
    return (!study->estimated || add_estimates(ctx, study)) &&
           (!request->check || check_by_simulation(ctx, request->simulation, study));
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
