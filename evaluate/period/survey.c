#include "evaluate/period/survey.h"

#include <math.h>

#include "evaluate/period/burstiness.h"
#include "evaluate/period/pattern.h"
#include "evaluate/period/readings.h"
#include "support/guards/gsl_guard.h"
#include "support/parallel.h"

/* A counter at this share of the capacity may have hidden any amount of offered traffic. */
static const double FULL_SHARE = 0.98;

/* A rough curve ends where the chance has fallen to this share of that at the highest reading. */
static const double ROUGH_SHARE = 1e-5;

/* No fluid model holds at finer times. */
static const double FINEST_WINDOW = 0.01;

/* Offered loads may lie this far above readings, and samples as far again. */
static const double HEADROOM = 1.05;

enum { LOAD_BINS = 256 };

static float *scratch_of(const struct period_survey *survey, int worker, int row) {
    return survey->scratch + (size_t)(2 * worker + row) * (size_t)survey->period->slot_count;
}

float *surveyed_loads(const struct period_survey *survey, int queue, int worker) {
    const struct queue_series *series = &survey->series.queues[queue];
    const bool *slots = survey->request->slots;
    float *loads = scratch_of(survey, worker, 0);
    sum_queue_series(survey->series.network, series, loads);
    for (int t = 0; t < survey->period->slot_count && (slots || series->steady > 0); t++)
        loads[t] = slots && !slots[t] ? NAN : loads[t] + (float)series->steady;
    return loads;
}

double window_of(const struct network *network, struct rare_event event) {
    return event.kind == EVENT_WINDOW
               ? event.length
               : fmax(FINEST_WINDOW, event.level / network->queues[event.queue].capacity);
}

static bool for_each(buftail_context *ctx, struct period_survey *survey, int count,
                     void (*run)(buftail_context *, void *, int, int)) {
    return parallel_for(ctx, (struct parallel_loop){.end = count,
                                                    .threads = survey->request->sampling.threads,
                                                    .run = run,
                                                    .user = survey});
}

static void read_queue(buftail_context *ctx, void *user, int q, int worker) {
    struct period_survey *survey = user;
    const struct network *network = survey->series.network;
    struct queue_period *found = &survey->periods[q];
    found->peak_hours.only_slot = NONE;
    if (!survey->queues[q].is_wanted)
        return;
    float *loads = surveyed_loads(survey, q, worker), lowest = INFINITY;
    bool is_unmeasured = network->model->is_measured && survey->series.queues[q].term_count == 0;
    for (int t = 0; t < survey->period->slot_count; t++) {
        loads[t] = is_unmeasured ? NAN : loads[t];
        lowest = loads[t] < lowest ? loads[t] : lowest;
    }
    survey->lowest[q] = lowest;
    found->readings = summarise_readings(survey->period, loads, survey->chosen_count,
                                         network->queues[q].capacity);
    if (survey->is_rough)
        return;
    mean_by_hour(survey->period, loads, found->hour_loads);
    for (int h = 0; h < HOURS_A_WEEK; h++)
        found->hours[h] = 0 * found->hour_loads[h];
    if (!survey->request->class_losses)
        return;
    found->readings.p95 = billing_percentile(survey->period, loads, scratch_of(survey, worker, 1));
    gsl_guard_enter();
    find_growth(ctx, survey->period, loads, found->hour_loads, &found->readings.growth);
    gsl_guard_leave();
}

bool survey_begin(buftail_context *ctx, const struct network *network, struct arena *owner,
                  struct period_survey *survey) {
    const struct traffic_history *history = network->model->history;
    const struct risk_request *request = survey->request;
    size_t workers = request->sampling.threads > 1 ? (size_t)request->sampling.threads : 1;
    int count = network->queue_count;
    survey->period = &history->period;
    for (int t = 0; t < history->period.slot_count; t++)
        survey->chosen_count += history->is_chosen[t] && (!request->slots || request->slots[t]);
    if (!network_series_find(ctx, network, &survey->series) ||
        !ARENA_ARRAY(ctx, owner, survey->periods, count) ||
        !ARENA_ARRAY(ctx, &survey->arena, survey->queues, count) ||
        !ARENA_ARRAY(ctx, &survey->arena, survey->lowest, count) ||
        !ARENA_ARRAY(ctx, &survey->arena, survey->curves, count) ||
        !ARENA_ARRAY(ctx, &survey->arena, survey->scratch,
                     2 * workers * (size_t)history->period.slot_count))
        return false;
    for (int q = 0; q < count; q++) {
        survey->queues[q].is_wanted =
            is_reported(network, q) && (!request->wanted || request->wanted[q]);
        if (survey->queues[q].is_wanted && request->class_losses &&
            !ARENA_ARRAY(ctx, owner, survey->periods[q].trace, MOST_TRACE_POINTS))
            return false;
    }
    return for_each(ctx, survey, count, read_queue);
}

void survey_free(struct period_survey *survey) {
    network_series_free(&survey->series);
    arena_free(&survey->arena);
}

/* The first queue of a kind stands for it, wanted or not, so that no figure depends on the choice.
 */
static struct load_curve *share_curve(struct period_survey *survey, struct rare_event event) {
    for (int i = 0; i < survey->curve_count; i++)
        if (curves_agree(&survey->series, survey->curves[i].event, event))
            return &survey->curves[i];
    struct rare_event first = event;
    for (first.queue = 0;
         first.queue < event.queue && !curves_agree(&survey->series, first, event);)
        first.queue++;
    survey->curves[survey->curve_count] = (struct load_curve){
        .series = &survey->series, .event = first, .lowest = INFINITY, .top_reading = INFINITY};
    return &survey->curves[survey->curve_count++];
}

static void draw(buftail_context *ctx, void *user, int item, int worker) {
    struct period_survey *survey = user;
    (void)worker;
    gsl_guard_enter();
    draw_curve(ctx, &survey->curves[item], survey->is_rough ? ROUGH_SHARE : 0);
    gsl_guard_leave();
}

/* Loads in rising bins, each with its sum of chances and the slot that has the highest load. */
struct load_bins {
    double weights[LOAD_BINS], total;
    struct slot_load tops[LOAD_BINS];
};

static void choose_typical(const struct load_bins *bins, struct queue_survey *queue) {
    double passed = bins->weights[0];
    for (int k = 0, b = 0; k < TYPICAL_SLOTS; k++) {
        while (b + 1 < LOAD_BINS && passed < bins->total * (k + 0.5) / TYPICAL_SLOTS)
            passed += bins->weights[++b];
        queue->typical[k] = bins->weights[b] > 0 ? bins->tops[b] : queue->highest;
    }
}

/* A counter lacks what the link lost, so the offered load solves load = reading + loss(load). A few
 * steps are enough, and keep it finite at a link that was full. */
static struct curve_value before_loss(const struct load_curve *curve, struct curve_value value,
                                      double *load) {
    double reading = *load, full = fmin(reading, curve->capacity);
    for (int step = 0; step < 3 && value.chance > 1e-4; step++) {
        struct curve_value losing =
            reading > full ? curve_at(curve, full + *load - reading) : value;
        *load = fmin(reading + losing.chance * losing.excess, HEADROOM * reading);
        value = curve_at(curve, *load);
    }
    return value;
}

static void follow_curve(const struct period_survey *survey, int q, const float *loads,
                         float *chances) {
    struct queue_survey *queue = &survey->queues[q];
    const struct readings *readings = &survey->periods[q].readings;
    double steady = survey->series.queues[q].steady, lowest = survey->lowest[q], lost = 0;
    double bins_a_bit = readings->max > lowest ? (LOAD_BINS - 1) / (readings->max - lowest) : 0;
    struct load_bins bins = {.total = 0};
    for (int t = 0; t < survey->period->slot_count; t++) {
        chances[t] = NAN;
        if (isnan(loads[t]))
            continue;
        struct slot_load here = {t, loads[t] > steady ? loads[t] - steady : 0};
        struct curve_value value = curve_at(queue->curve, here.load);
        if (survey->series.network->model->is_measured)
            value = before_loss(queue->curve, value, &here.load);
        int b = (int)((loads[t] - lowest) * bins_a_bit);
        bins.tops[b] = bins.weights[b] == 0 || here.load > bins.tops[b].load ? here : bins.tops[b];
        bins.weights[b] += value.chance;
        bins.total += value.chance;
        lost += value.chance * value.excess;
        chances[t] = (float)value.chance;
    }
    queue->highest = (struct slot_load){readings->highest_slot, fmax(0, readings->max - steady)};
    queue->chance = bins.total / readings->count;
    queue->loss_rate = lost / readings->count;
    choose_typical(&bins, queue);
}

static void follow_readings(const struct period_survey *survey, int q, const float *loads,
                            float *chances) {
    const struct network *network = survey->series.network;
    struct queue_survey *queue = &survey->queues[q];
    gsl_guard_enter();
    queue->loss_rate = chances_from_readings(survey->period, loads, network->queues[q].capacity,
                                             window_of(network, queue->event), chances);
    gsl_guard_leave();
    for (int t = 0; t < survey->period->slot_count; t++)
        queue->chance +=
            isnan(chances[t]) ? 0 : (double)chances[t] / survey->periods[q].readings.count;
}

static void note_saturation(const struct period_survey *survey, int q, const float *loads,
                            const float *chances) {
    struct queue_survey *queue = &survey->queues[q];
    double full = FULL_SHARE * survey->series.network->queues[q].capacity,
           count = survey->periods[q].readings.count;
    for (int t = 0; t < survey->period->slot_count && survey->periods[q].readings.max >= full; t++)
        if (loads[t] >= full) {
            queue->saturated += chances[t] / count;
            queue->in_full += 1 / count;
        }
}

static void follow_queue(buftail_context *ctx, void *user, int q, int worker) {
    struct period_survey *survey = user;
    struct queue_survey *queue = &survey->queues[q];
    (void)ctx;
    if (!queue->is_wanted)
        return;
    float *loads = surveyed_loads(survey, q, worker), *chances = scratch_of(survey, worker, 1);
    (queue->curve ? follow_curve : follow_readings)(survey, q, loads, chances);
    if (queue->event.kind != EVENT_OVERFLOW || survey->is_rough)
        return;
    if (survey->series.network->model->is_measured)
        note_saturation(survey, q, loads, chances);
    mean_by_hour(survey->period, chances, survey->periods[q].hours);
    if (survey->periods[q].trace)
        trace_overflow(survey->period, loads, chances, &survey->periods[q]);
}

bool survey_event(buftail_context *ctx, struct period_survey *survey) {
    survey->curve_count = 0;
    for (int q = 0; q < survey->series.network->queue_count; q++) {
        struct queue_survey *queue = &survey->queues[q];
        const struct queue_series *series = &survey->series.queues[q];
        *queue = (struct queue_survey){.is_wanted = queue->is_wanted &&
                                                    survey->periods[q].readings.count > 0,
                                       .event = queue->event};
        if (!queue->is_wanted || series->lacks_sessions)
            continue;
        queue->curve = share_curve(survey, queue->event);
        queue->curve->lowest = fmin(queue->curve->lowest, survey->lowest[q] - series->steady);

        queue->curve->top_reading =
            fmin(queue->curve->top_reading, survey->periods[q].readings.max - series->steady);
        queue->curve->highest =
            fmax(queue->curve->highest,
                 HEADROOM * HEADROOM * (survey->periods[q].readings.max - series->steady));
    }
    return for_each(ctx, survey, survey->curve_count, draw) &&
           for_each(ctx, survey, survey->series.network->queue_count, follow_queue);
}
