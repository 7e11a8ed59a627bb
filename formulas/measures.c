#include "formulas/measures.h"

const char *measure_name(enum measure measure) {
    static const char *const names[MEASURE_COUNT] = {
        [MEASURE_TAIL] = "tail_probability",
        [MEASURE_TAIL_ALL_SETS] = "tail_all_sets",
        [MEASURE_OVERFLOW] = "overflow_probability",
        [MEASURE_LOSS_RATE] = "loss_rate",
        [MEASURE_LOSS_FRACTION] = "loss_fraction",
        [MEASURE_LIGHT_TAIL] = "light_tail",
        [MEASURE_MANY_SOURCES] = "many_sources",
        [MEASURE_CHERNOFF] = "chernoff",
        [MEASURE_POISSON_BOUND] = "poisson_bound",
        [MEASURE_SINGLE_SOURCE_BOUND] = "single_source_bound"};
    return names[measure];
}
