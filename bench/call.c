/* call NETWORK TRAFFIC COUNT THREADS [tree]  reads and analyses a network COUNT times, as a C
 * program would, and prints the CPU seconds that this took. */
#include "buftail.h"

#include <stdlib.h>
#include <time.h>

enum { NETWORK = 1, TRAFFIC, COUNT, THREADS, TREE };

static bool analyze(char *const *arguments) {
    buftail_context *ctx = buftail_context_new();
    bool ready = ctx && buftail_option_set(ctx, "traffic", arguments[TRAFFIC]) &&
                 buftail_option_set(ctx, "threads", arguments[THREADS]);
    buftail_model *model = ready ? buftail_model_read(ctx, arguments[NETWORK]) : NULL;
    buftail_result *result = model ? buftail_analyze(ctx, model) : NULL;
    bool done = result && (!arguments[TREE] || buftail_result_value(ctx, result));
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return done;
}

int main(int count, char **arguments) {
    bool done = count > THREADS && analyze(arguments);
    clock_t start = clock();
    for (long left = done ? strtol(arguments[COUNT], NULL, 10) : 0; done && left > 0; left--)
        done = analyze(arguments);
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
