#include "studies/size/judged_figure.h"

struct figure judged_figure(const struct sizing *sizing, int queue, bool after) {
    const struct queue_need *need = &sizing->needs[queue];
    const struct judged_queue *sampled = after ? &need->after : &need->before;
    return targets_loss_alone(sizing) ? figure_over(sampled->loss_rate, sampled->mean_load)
                                      : sampled->overflow;
}

struct figure worst_judged_figure(const struct sizing *sizing, bool after) {
    struct figure worst = judged_figure(sizing, 0, after);
    for (int q = 1; q < sizing->network->named_count; q++) {
        struct figure figure = judged_figure(sizing, q, after);
        if (figure.value > worst.value || (figure.value == worst.value && figure.high > worst.high))
            worst = figure;
    }
    return worst;
}
