#include "api/options/sampling.h"

#include "support/order.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = 200 };

struct sampling_request read_sampling_request(const buftail_context *ctx) {
    return (struct sampling_request){.precision = option_number(ctx, "precision"),
                                     .min_probability = option_number(ctx, "min-probability"),
                                     .effort = option_number(ctx, "effort"),
                                     .seed = (uint64_t)option_number(ctx, "seed"),
                                     .threads = option_threads(ctx)};
}

/* The items between commas, of all the option's values or else of its default. -1 on failure. */
static int split_list(buftail_context *ctx, struct arena *arena, const char *name,
                      const char *items[MOST_ITEMS]) {
    int count = 0;
    const char *rest =
        option_given(ctx, name) ? option_text_at(ctx, name, 0) : option_text(ctx, name);
    for (size_t i = 1; rest; rest = option_text_at(ctx, name, i++))
        do {
            size_t length = strcspn(rest, ",");
            if (count == MOST_ITEMS)
                return (void)fail(ctx, BUFTAIL_BAD_USAGE, "--%s takes at most %d %s", name,
                                  MOST_ITEMS, name),
                       -1;
            items[count] = arena_text(ctx, arena, rest, length);
            if (!items[count++])
                return -1;
            rest += length;
        } while (*rest++ == ',');
    return count;
}

bool read_levels(buftail_context *ctx, struct arena *arena, const struct buffer_size **levels,
                 int *count) {
    const char *items[MOST_ITEMS];
    struct buffer_size *sizes;
    *count = split_list(ctx, arena, "levels", items);
    if (*count < 0 || !ARENA_ARRAY(ctx, arena, sizes, *count))
        return false;
    for (int i = 0; i < *count; i++) {
        const char *problem = parse_buffer(items[i], &sizes[i]);
        if (*skip_spaces(items[i]) == '-' || (!problem && isinf(sizes[i].amount)))
            problem = "a level must be finite and not negative";
        if (problem)
            return fail(ctx, BUFTAIL_BAD_USAGE, "--levels '%s': %s", items[i], problem);
    }
    *levels = sizes;
    return true;
}

bool read_windows(buftail_context *ctx, struct arena *arena, const double **windows, int *count) {
    const char *items[MOST_ITEMS];
    double *lengths;
    *count = split_list(ctx, arena, "windows", items);
    if (*count == 1 && strcmp(items[0], "none") == 0)
        *count = 0;
    if (*count < 0 || !ARENA_ARRAY(ctx, arena, lengths, *count))
        return false;
    for (int i = 0; i < *count; i++) {
        const char *problem = parse_quantity(items[i], QUANTITY_TIME, &lengths[i]);
        if (!problem && !(lengths[i] > 0 && isfinite(lengths[i])))
            problem = "an interval's length must be finite and above 0, such as 5min";
        if (problem)
            return fail(ctx, BUFTAIL_BAD_USAGE, "--windows '%s': %s", items[i], problem);
    }
    qsort(lengths, (size_t)*count, sizeof *lengths, rising_doubles);
    *windows = lengths;
    return true;
}
