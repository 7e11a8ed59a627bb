/* From the replications' totals to each elastic class's throughput. */
#include "fluid/simulation/estimate.h"

#include "fixedpoint/sessions.h"
#include "sources/slow_start.h"

/* A level is unstable where it and those before it are offered the capacity or more. */
static bool meets_unstable_queue(const struct plan *plan, int traffic) {
    const struct network *network = plan->network;
    int place = plan->priorities.place[class_level(&network->model->classes[traffic])];
    for (int f = class_first_flow(network, traffic);
         f < network->flow_count && network->flows[f].traffic == traffic; f++)
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            int queue = network->stages[s].queue;
            double load = 0;
            for (int ahead = 0; ahead <= place; ahead++)
                load += port_load(&plan->ports[port_of(plan, ahead, queue)]);
            if (reaches(load, network->queues[queue].capacity))
                return true;
        }
    return false;
}

/* The time for each bit is a ratio of two sums, whose variance comes from the replications. */
struct throughput estimate_throughput(const struct sample *sample, int traffic) {
    const struct traffic_class *sender = &sample->plan->network->model->classes[traffic];
    int count = sample->plan->replications;
    struct transfer_totals all = {0};
    for (int r = 0; r < count; r++) {
        all.sent += sample->replications[r].transfers[traffic].sent;
        all.session_time += sample->replications[r].transfers[traffic].session_time;
    }
    bool is_unstable = sender->service.is_elastic && meets_unstable_queue(sample->plan, traffic);
    if (is_unstable || !(all.sent > 0))
        return (struct throughput){.is_unstable = is_unstable};
    double time = all.session_time / all.sent, scatter = 0;
    for (int r = 0; r < count; r++) {
        const struct transfer_totals *own = &sample->replications[r].transfers[traffic];
        scatter += pow(own->session_time - time * own->sent, 2);
    }
    double error = sample->student * sqrt(scatter * count / (count - 1)) / all.sent;
    time += waiting_per_bit(sender);
    return (struct throughput){.rate = 1 / time,
                               .low = 1 / (time + error),
                               .high =
                                   1 / fmin(time, fmax(time - error, 1 / idle_throughput(sender)))};
}
