/* Builds two queues in a row in memory, and prints the exponent kappa of each.
 *
 *     cc exponents.c $(pkg-config --cflags --libs buftail) -o exponents */
#include <buftail.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A class has a name, a route, the rate of one session, a mean load and a beta. */
static bool add_network(buftail_context *ctx, buftail_model *model) {
    return buftail_model_add_node(ctx, model, "a", 10) &&
           buftail_model_add_node(ctx, model, "b", 12) &&
           buftail_model_add_link(ctx, model, "a", "b", INFINITY, true) &&
           buftail_model_add_class(ctx, model, "one", "a", 3, 3, 0.6) &&
           buftail_model_add_class(ctx, model, "two", "a>b", 4, 2, 0.3) &&
           buftail_model_add_class(ctx, model, "three", "b", 1, 2.5, 0.7);
}

static void print_queues(const buftail_value *queues) {
    for (size_t i = 0; i < buftail_value_size(queues); i++) {
        const buftail_value *queue = buftail_value_at(queues, i);
        printf("%s: kappa %g (%s)\n", buftail_value_text(buftail_value_field(queue, "name")),
               buftail_value_number(buftail_value_field(queue, "kappa")),
               buftail_value_text(buftail_value_field(queue, "status")));
    }
}

int main(void) {
    buftail_context *ctx = buftail_context_new();
    if (!ctx)
        return EXIT_FAILURE;

    buftail_model *model = buftail_model_new(ctx);
    buftail_result *result = model && add_network(ctx, model) ? buftail_analyze(ctx, model) : NULL;
    const buftail_value *report = result ? buftail_result_value(ctx, result) : NULL;
    if (report)
        print_queues(buftail_value_field(report, "queues"));
    else
        fprintf(stderr, "%s\n", buftail_error_message(ctx));

    int status = report ? EXIT_SUCCESS : EXIT_FAILURE;
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return status;
}
