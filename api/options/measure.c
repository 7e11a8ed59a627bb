#include "api/options/measure.h"

#include <string.h>

bool read_measure_request(buftail_context *ctx, struct measure_request *request) {
    *request = (struct measure_request){.max_overflow = option_number(ctx, "max-overflow"),
                                        .allow_unroutable = option_given(ctx, "allow-unroutable")};
    if (option_given(ctx, "buffer") || option_given(ctx, "max-overflow"))
        request->measure = BY_OVERFLOW;
    const char *word = option_text(ctx, "measure");
    for (enum study_measure measure = 0; word && measure < STUDY_MEASURES; measure++)
        if (strcmp(word, study_measure_name(measure)) == 0)
            request->measure = measure;
    return keep_going(ctx);
}
