#include "studies/mux/buffers.h"

#include "support/units/units.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { SIZES_PER_DECADE = 4 };

struct buffer_reader {
    buftail_context *ctx;
    double capacity;
    bool single; /* not a curve, which has a logarithmic scale */
    struct buffer_list *list;
    bool read_any;
};

static bool refuse(const struct buffer_reader *reader, const char *text, const char *problem) {
    return fail(reader->ctx, BUFTAIL_BAD_USAGE, "--buffer '%s': %s", text, problem);
}

static bool read_size(struct buffer_reader *reader, const char *text, double *size) {
    const char *problem = parse_quantity(text, QUANTITY_SIZE, size);
    if (problem && parse_quantity(text, QUANTITY_TIME, size))
        return refuse(reader, text, problem);
    if (isnan(reader->capacity)) {
        if (reader->read_any && reader->list->are_times != (problem != NULL))
            return refuse(reader, text,
                          "where the capacity is sought, give only sizes or only times");
        reader->list->are_times = problem != NULL;
    } else if (problem) {
        *size *= reader->capacity;
    }
    reader->read_any = true;
    if (*size == 0 && !reader->single)
        return refuse(reader, text, "the sizes of a curve must be above 0");
    return (*size >= 0 && isfinite(*size)) ||
           refuse(reader, text, "a size must be finite and not negative");
}

/* Cuts the text at the mark, and returns what follows it or NULL. */
static char *split_at(char *text, const char *mark) {
    char *found = strstr(text, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return found + strlen(mark);
}

/* SIZE, LOW..HIGH or LOW..HIGH:COUNT. A colon serves for the dots too. */
static bool read_item(struct buffer_reader *reader, char *text) {
    char *high_text = split_at(text, strstr(text, "..") ? ".." : ":");
    char *count_text = high_text ? split_at(high_text, ":") : NULL;
    double low, high;
    if (!read_size(reader, text, &low) || !read_size(reader, high_text ? high_text : text, &high))
        return false;
    if (high < low)
        return refuse(reader, high_text, "a range must rise, as in 1M..100M");
    double decades = high > low ? log10(high) - log10(low) : 0;
    double count = 1 + ceil(SIZES_PER_DECADE * decades - 1e-9);
    if (count_text &&
        (parse_quantity(count_text, QUANTITY_NUMBER, &count) || count < 2 || count != floor(count)))
        return refuse(reader, count_text, "a range ends in its number of sizes, as in 1M..100M:9");
    struct buffer_list *list = reader->list;
    if (list->count + count > MOST_BUFFERS)
        return fail(reader->ctx, BUFTAIL_BAD_USAGE, "--buffer takes at most %d sizes",
                    MOST_BUFFERS);
    for (int i = 0; i < (int)count - 1; i++)
        list->sizes[list->count++] = low * pow(10, decades * i / (count - 1));
    list->sizes[list->count++] = high;
    return true;
}

static void sort_distinct(struct buffer_list *list) {
    gsl_sort(list->sizes, 1, (size_t)list->count);
    int kept = 0;
    for (int i = 0; i < list->count; i++)
        if (kept == 0 || overloads(list->sizes[i], list->sizes[kept - 1]))
            list->sizes[kept++] = list->sizes[i];
    list->count = kept;
}

bool buffers_read(buftail_context *ctx, const char *text, const struct queue_input *input,
                  struct buffer_list *list) {
    list->are_times = false;
    if (!text) {
        list->sizes[0] = input->buffer;
        list->count = isfinite(input->buffer) && input->buffer > 0;
        return true;
    }
    list->count = 0;
    struct buffer_reader reader = {ctx, input->capacity,
                                   !strpbrk(text, ",:") && !strstr(text, ".."), list, false};
    struct arena scratch = {0};
    char *item = arena_text(ctx, &scratch, text, strlen(text));
    while (item) {
        char *next = split_at(item, ",");
        item = read_item(&reader, item) ? next : NULL;
    }
    arena_free(&scratch);
    sort_distinct(list);
    return keep_going(ctx);
}
