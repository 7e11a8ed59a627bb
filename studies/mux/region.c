#include "studies/mux/region.h"

#include "studies/mux/boundary.h"
#include "studies/mux/buffers.h"

#include <stdlib.h>
#include <string.h>

static bool add_axis(buftail_context *ctx, struct region *region, int index) {
    const struct traffic_class *traffic = &region->input.classes[index];
    if (traffic->model == TRAFFIC_BURSTS)
        return fail(ctx, BUFTAIL_BAD_USAGE, "--vary '%s': bursts have no sources to count",
                    traffic->name);
    for (int axis = 0; axis < region->axis_count; axis++)
        if (region->axes[axis].traffic == index)
            return fail(ctx, BUFTAIL_BAD_USAGE, "--vary '%s' is given twice", traffic->name);
    if (region->axis_count == MOST_REGION_AXES)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "at most %d classes can vary; choose them with --vary CLASS, and the others "
                    "stay as they are",
                    MOST_REGION_AXES);
    double unit_load =
        has_sources(traffic) ? traffic->load / (double)traffic->sources : traffic->rate;
    region->axes[region->axis_count++] = (struct region_axis){index, unit_load};
    return true;
}

static bool add_named_axis(buftail_context *ctx, struct region *region, const char *name) {
    const struct queue_input *input = &region->input;
    for (int i = 0; i < input->class_count; i++)
        if (strcmp(input->classes[i].name, name) == 0)
            return add_axis(ctx, region, i);
    return fail(ctx, BUFTAIL_BAD_USAGE, "--vary '%s': the queue has no such class; one is '%s'",
                name, input->classes[0].name);
}

static bool is_sessions(const struct traffic_class *traffic) {
    return traffic->model == TRAFFIC_SESSIONS;
}

static bool add_axes_where(buftail_context *ctx, struct region *region, class_test *test) {
    for (int i = 0; i < region->input.class_count; i++)
        if (test(&region->input.classes[i]) && !add_axis(ctx, region, i))
            return false;
    return true;
}

/* Those named; else the classes that have sources; else those of sessions. */
static bool choose_axes(buftail_context *ctx, const struct region_request *request,
                        struct region *region) {
    for (int i = 0; region->input.class_count > 0 && i < request->varied_count; i++)
        if (!add_named_axis(ctx, region, request->varied[i]))
            return false;
    if ((region->axis_count == 0 && !add_axes_where(ctx, region, has_sources)) ||
        (region->axis_count == 0 && !add_axes_where(ctx, region, is_sessions)))
        return false;
    return region->axis_count > 0 ||
           fail(ctx, BUFTAIL_BAD_INPUT,
                "the queue has no class to count; a region needs sources or sessions");
}

static bool read_queue(buftail_context *ctx, const struct queue_request *request,
                       struct region *region) {
    struct buffer_list buffers;
    if (!queue_input_read(ctx, request, &region->input))
        return false;
    if (isnan(region->input.capacity))
        return fail(ctx, BUFTAIL_BAD_USAGE, "region needs --capacity RATE");
    if (!buffers_read(ctx, request->buffers, &region->input, &buffers))
        return false;
    region->buffer = buffers.sizes[0];
    return buffers.count == 1 ||
           fail(ctx, BUFTAIL_BAD_USAGE, "region needs --buffer with one size, such as 10 MB");
}

static bool run(buftail_context *ctx, const struct region_request *request, struct region *region) {
    region->target = request->target;
    if (!read_queue(ctx, &request->queue, region) || !choose_axes(ctx, request, region))
        return false;
    struct multiplexer mux = input_multiplexer(&region->input);
    if ((region->target.by == JUDGED_BY_ESTIMATE && !require_durations(ctx, &mux)) ||
        !trace_boundary(ctx, region))
        return false;
    warn_of_cautions(ctx, region->caution_counts, region->row_count);
    return true;
}

struct region *region_find(buftail_context *ctx, const struct region_request *request) {
    struct region *region = allocate(ctx, 1, sizeof *region);
    if (region && run(ctx, request, region))
        return region;
    region_free(region);
    return NULL;
}

void region_free(struct region *region) {
    if (!region)
        return;
    free(region->rows);
    queue_input_free(&region->input);
    free(region);
}

double region_row_load(const struct region *region, const struct region_row *row) {
    double load = region->background_load;
    for (int axis = 0; axis < region->axis_count; axis++)
        load += (double)row->counts[axis] * region->axes[axis].unit_load;
    return load;
}
