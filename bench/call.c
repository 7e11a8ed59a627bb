/* call NETWORK TRAFFIC COUNT  reads, analyses and builds the result's tree COUNT times in one
 * thread, as a C program would, and prints the CPU seconds that this took. */
#include "buftail.h"

#include <stdlib.h>
#include <time.h>

static bool analyze(const char *network, const char *traffic) {
    buftail_context *ctx = buftail_context_new();
    bool ready = ctx && buftail_option_set(ctx, "traffic", traffic) &&
                 buftail_option_set(ctx, "threads", "1");
    buftail_model *model = ready ? buftail_model_read(ctx, network) : NULL;
    buftail_result *result = model ? buftail_analyze(ctx, model) : NULL;
    bool done = result && buftail_result_value(ctx, result);
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return done;
}

int main(int count, char **arguments) {
    bool done = count == 4 && analyze(arguments[1], arguments[2]);
    clock_t start = clock();
    for (long left = done ? strtol(arguments[3], NULL, 10) : 0; done && left > 0; left--)
        done = analyze(arguments[1], arguments[2]);
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
