#include "elastic/sharing.h"

#include "elastic/delays.h"
#include "elastic/links.h"
#include "sources/slow_start.h"
#include "support/parallel.h"
#include "support/split_mix.h"

/* How far max-min sharing has been seen to stray from the formula, as factors: with several rates,
 * with other links, and with sessions that keep their rate. See docs/validation.md. */
static const double RATES_MARGIN = 1.1, NETWORK_MARGIN = 1.25, FIXED_MARGIN = 2;

enum { USUAL_SAMPLES = 8192, FEWEST_SAMPLES = 256, MOST_SAMPLES = 1 << 22 };

struct queue_delays {
    struct delay of_band[MOST_BANDS];
    bool starves;
};

struct sharing {
    const struct sharing_request *request;
    struct shared_links links;
    struct queue_delays *delays; /* NULL unless throughputs are wanted */
};

/* As in risk/, a queue's random numbers depend on the seed and its name alone. */
static bool find_relief(buftail_context *ctx, const struct sharing *sharing, int queue,
                        struct relief *relief) {
    const struct sampling_request *sampling = &sharing->request->sampling;
    struct neighbourhood around;
    if (!find_neighbourhood(ctx, &sharing->links, queue, &around))
        return false;
    double samples = fmin(MOST_SAMPLES, fmax(FEWEST_SAMPLES, USUAL_SAMPLES * sampling->effort));
    if (around.count > 0)
        *relief = sample_relief(
            &around, &sharing->links.of_queue[queue].law,
            mix_in_name(sampling->seed, sharing->links.network->queues[queue].name), (int)samples);
    return true;
}

static bool is_relieved(struct relief relief) { return relief.ratio < 1 || relief.error > 0; }

/* Other links have never been seen to add to a link's congestion, so it is at most that alone. The
 * more they take off, the less sure the figure is. */
static struct figure congestion_figure(const struct shared_link *link, struct relief relief) {
    double alone = exp(link->law.log_congested);
    double margin = link->traffic.count > 1 || !link->law.is_exact ? RATES_MARGIN : 1;
    margin = link->fixed_load > 0 ? FIXED_MARGIN : margin;
    double wider = is_relieved(relief) ? fmax(margin, NETWORK_MARGIN) : margin;
    double high = fmin(margin, wider * sqrt(relief.ratio + relief.error));
    return (struct figure){.value = alone * relief.ratio,
                           .low = alone * pow(fmax(0, relief.ratio - relief.error), 2) / wider,
                           .high = fmin(1, alone * high),
                           .method = METHOD_FORMULA};
}

static void find_delays(buftail_context *ctx, const struct shared_link *link, struct relief relief,
                        struct queue_delays *delays) {
    double lifetimes = link->longest_fixed * link->elastic_load / link->elastic_durations;
    share_delays(&link->traffic, &link->law, delays->of_band);
    if (!check_starvation(ctx, &link->traffic, lifetimes, &delays->starves))
        return;
    for (int b = 0; is_relieved(relief) && b < link->traffic.count; b++) {
        struct delay *delay = &delays->of_band[b];
        delay->value *= relief.ratio;
        delay->low *= pow(fmax(0, relief.ratio - relief.error), 2) / NETWORK_MARGIN;
        delay->high *= fmin(1, 2 * sqrt(relief.ratio + relief.error));
    }
}

static void study_queue(buftail_context *ctx, void *user, int queue, int worker) {
    const struct sharing *sharing = user;
    const struct sharing_request *request = sharing->request;
    const struct shared_link *link = &sharing->links.of_queue[queue];
    bool is_wanted = !request->wanted || request->wanted[queue];
    double floor = request->sampling.min_probability;
    struct congestion found = {link->elastic_load > 0, link->fixed_load > 0, CERTAIN};
    (void)worker;
    if (found.has_elastic && !is_unstable(&link->traffic) && (is_wanted || sharing->delays)) {
        struct relief relief = {1, 0};
        if (congestion_figure(link, relief).high >= floor &&
            !find_relief(ctx, sharing, queue, &relief))
            return;
        found.share = congestion_figure(link, relief);
        if (found.share.high < floor)
            found.share = (struct figure){.high = floor, .method = METHOD_NEGLIGIBLE};
        if (sharing->delays)
            find_delays(ctx, link, relief, &sharing->delays[queue]);
    }
    if (is_wanted)
        request->queues[queue] = found;
}

/* The time for each bit on one path. Delays lie between the largest of the links' and their sum
 * (Bonald and Proutiere, "On performance bounds for balanced fairness"). */
static struct delay time_on_path(const struct sharing *sharing, int flow,
                                 struct throughput *marks) {
    const struct shared_links *links = &sharing->links;
    const struct network *network = links->network;
    struct delay sum = {0};
    for (int s = network->flows[flow].last_stage; s != NONE; s = network->stages[s].parent) {
        int queue = network->stages[s].queue;
        const struct link_traffic *traffic = &links->of_queue[queue].traffic;
        struct delay delay =
            sharing->delays[queue].of_band[nearest_band(traffic, wanted_rate(links, flow, queue))];
        sum = (struct delay){sum.value + delay.value, fmax(sum.low, delay.low),
                             sum.high + delay.high};
        marks->is_unstable |= is_unstable(traffic);
        marks->doubts |= sharing->delays[queue].starves ? DOUBT_STARVED : 0;
    }
    double least = 1 / wanted_rate(links, flow, NONE) + waiting_per_bit(flow_class(network, flow));
    return (struct delay){least + sum.value, least + sum.low, least + sum.high};
}

/* Real stacks differ in how they start, so half of what the round trip costs is left open. */
static struct throughput throughput_of(const struct traffic_class *traffic, struct delay time,
                                       struct throughput marks) {
    if (marks.is_unstable)
        return (struct throughput){.is_unstable = true};
    double open = (1 / idle_throughput(traffic) - 1 / traffic->rate) / 2;
    return (struct throughput){1 / time.value, marks.doubts ? 0 : 1 / (time.high + open),
                               1 / (time.low - open), false, marks.doubts};
}

static void find_throughputs(const struct sharing *sharing) {
    const struct network *network = sharing->links.network;
    for (int f = 0; f < network->flow_count;) {
        int c = network->flows[f].traffic;
        const struct traffic_class *traffic = &network->model->classes[c];
        struct throughput marks = {0};
        struct delay mean = {0};
        for (; f < network->flow_count && network->flows[f].traffic == c; f++) {
            if (!traffic->service.is_elastic || !(network->flows[f].load > 0))
                continue;
            double share = network->flows[f].load / traffic->load;
            struct delay time = time_on_path(sharing, f, &marks);
            mean = (struct delay){mean.value + share * time.value, mean.low + share * time.low,
                                  mean.high + share * time.high};
        }
        if (mean.value > 0)
            sharing->request->throughputs[c] = throughput_of(traffic, mean, marks);
    }
}

bool study_sharing(buftail_context *ctx, const struct network *network,
                   const struct sharing_request *request) {
    struct sharing sharing = {.request = request};
    int threads = request->sampling.threads;
    bool done = shared_links_build(ctx, network, threads, &sharing.links) &&
                (!request->throughputs ||
                 ARENA_ARRAY(ctx, &sharing.links.arena, sharing.delays, network->queue_count)) &&
                parallel_for(ctx, (struct parallel_loop){.end = network->queue_count,
                                                         .threads = threads,
                                                         .run = study_queue,
                                                         .user = &sharing});
    if (done && request->throughputs)
        find_throughputs(&sharing);
    arena_free(&sharing.links.arena);
    return done;
}
