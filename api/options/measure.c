#include "api/options/measure.h"

#include <string.h>

#include "api/chosen_queues.h"
#include "api/options/sampling.h"

static void read_measure_request(buftail_context *ctx, struct measure_request *request) {
    *request = (struct measure_request){.min_exponent = option_number(ctx, "min-exponent"),
                                        .max_overflow = option_number(ctx, "max-overflow"),
                                        .max_loss = option_number(ctx, "max-loss"),
                                        .allow_unroutable = option_given(ctx, "allow-unroutable")};
    if (option_given(ctx, "buffer") || option_given(ctx, "max-overflow"))
        request->measure = BY_OVERFLOW;
    const char *word = option_text(ctx, "measure");
    for (enum study_measure measure = 0; word && measure < STUDY_MEASURES; measure++)
        if (strcmp(word, study_measure_name(measure)) == 0)
            request->measure = measure;
}

struct evaluation_request read_evaluation_request(buftail_context *ctx) {
    struct evaluation_request request = {.search = read_analysis_request(ctx),
                                         .sampling = read_sampling_request(ctx)};
    read_measure_request(ctx, &request.measure);
    fit_floor_to_limit(&request);
    return request;
}
