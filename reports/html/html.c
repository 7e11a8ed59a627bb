/* The document holds the report's text as plain HTML, and the data from which the script in
 * script/ draws the rest. script/data.d.ts describes that data. */
#include "reports/html/html.h"

#include "evaluate/overflow/quick_figures.h"
#include "reports/html/assets.h"
#include "reports/html/encoding.h"
#include "reports/html/map.h"
#include "reports/html/prose.h"
#include "reports/html/provenance.h"
#include "reports/html/routes.h"
#include "reports/html/stories.h"

#include <string.h>

/* Under all-pairs traffic, thousands lose traffic in a large network, or are cut off. Each failure
 * has its own list of those, and "risk" only one. */
enum { MOST_LOST_CLASSES = 200, MOST_LOSING_CLASSES = 5000 };

/* The commands that script/main.js has a view for. */
static const char *topic_of(const struct result_kind *kind) {
    static const struct {
        const char *command, *topic;
    } pages[] = {{"analyze", "Tail exponents"},   {"risk", "Overflow and loss"},
                 {"whatif", "What if"},           {"failures", "Single failures"},
                 {"size", "Capacity plan"},       {"optimize", "Route changes"},
                 {"simulate", "Simulation"},      {"mux", "Overflow of one queue"},
                 {"region", "Admissible region"}, {"availability", "Availability"}};
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        if (strcmp(pages[i].command, kind->command) == 0)
            return pages[i].topic;
    return NULL;
}

bool has_html_format(const struct result_kind *kind) { return topic_of(kind) != NULL; }

static const char *title_of(struct report *out, const buftail_result *result) {
    const char *topic = topic_of(result->kind);
    if (given_title(result))
        return given_title(result);
    if (!result->kind->network)
        return topic;
    const buftail_model *model = result->kind->network(result->data)->model;
    const char *slash = model->path ? strrchr(model->path, '/') : NULL;
    const char *name = model->title ? model->title : slash ? slash + 1 : model->path;
    /* Text that a program passed in has a stand-in for its path, such as "<network>". */
    return name && (model->title || *name != '<') ? phrase(out, "%s: %s", topic, name) : topic;
}

static void allow_asset(struct report *out, const char *directive, const struct asset *asset) {
    fprintf(out->stream, "%s 'sha256-", directive);
    write_base64(out, asset->sha256, sizeof asset->sha256);
    fputs("'; ", out->stream);
}

static void write_asset(struct report *out, const char *start, const struct asset *asset,
                        const char *end) {
    fputs(start, out->stream);
    fwrite(asset->bytes, 1, asset->size, out->stream);
    fputs(end, out->stream);
}

/* The policy admits this script and these styles, no request, and no markup made from text. */
static void write_head(struct report *out, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; ",
          out->stream);
    allow_asset(out, "script-src", &page_script);
    allow_asset(out, "style-src", &page_style);
    fputs("img-src data:; base-uri 'none'; form-action 'none'; "
          "require-trusted-types-for 'script'\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n",
          out->stream);
    write_element(out, "title", NULL, title);
    write_asset(out, "<style>", &page_style, "</style>\n</head>\n");
}

/* Whether the result has its own figures of overflow: in a queue, or on one side of a pair. */
static bool has_overflow(const json_t *result) {
    const json_t *queues = json_object_get(result, "queues");
    for (size_t i = 0; i < json_array_size(queues); i++) {
        const json_t *queue = json_array_get(queues, i), *after = json_object_get(queue, "after");
        if (json_is_object(json_object_get(json_is_object(after) ? after : queue, "overflow")))
            return true;
    }
    return false;
}

static void put_estimates(struct json list, const struct network *network,
                          struct quick_figures figures) {
    for (int i = 0; i < figures.count; i++) {
        struct json item = put_object(list, NULL);
        put_text(item, "name", network->queues[figures.items[i].queue].name);
        put_number(item, "overflow", figures.items[i].overflow);
        put_number(item, "loss", figures.items[i].loss_fraction);
    }
}

static void put_network(struct json root, const struct result_kind *kind, const void *data) {
    const struct network *sides[] = {kind->network(data),
                                     kind->changed_network ? kind->changed_network(data) : NULL};
    const json_t *result = json_object_get(root.value, "result");
    put_map(root, sides[0], sides[1]);
    put_count(root, "class_count", sides[0]->model->class_count);
    put_named_classes(root, "classes", result, sides[0]);
    struct json estimates = put_list(root, "estimates");
    bool is_sampled = has_overflow(result);
    for (size_t i = 0; i < COUNT_OF(sides) && sides[i] && !is_sampled; i++)
        put_estimates(put_list(estimates, NULL), sides[i],
                      find_quick_figures(root.out->ctx, &root.out->arena, sides[i]));
    struct json stories = put_list(root, "stories");
    if (kind->analysis && kind->analysis(data))
        put_stories(stories, NULL, kind->analysis(data));
    if (kind->changed_analysis && kind->changed_analysis(data))
        put_stories(stories, NULL, kind->changed_analysis(data));
}

static void write_data(struct report *out, const buftail_result *result) {
    struct json root = json_root(out);
    out->most_classes =
        strcmp(result->kind->command, "risk") == 0 ? MOST_LOSING_CLASSES : MOST_LOST_CLASSES;
    out->with_plots = true;
    put_result(put_object(root, "result"), result);
    if (result->kind->network)
        put_network(root, result->kind, result->data);
    if (keep_going(out->ctx))
        write_data_element(out, root.value);
    json_decref(root.value);
}

void write_html(struct report *out, const buftail_result *result) {
    const char *title = title_of(out, result);
    write_head(out, title);
    fputs("<body>\n<header>\n", out->stream);
    write_element(out, "h1", NULL, title);
    write_element(out, "p", "maker",
                  phrase(out, "buftail %s %s", BUFTAIL_VERSION, result->kind->command));
    fputs("</header>\n<main>\n", out->stream);
    write_prose(out, result);
    write_element(out, "p", "without-script",
                  "The map and charts of this report need a current browser with JavaScript.");
    fputs("</main>\n<footer>\n", out->stream);
    write_provenance(out, result);
    write_element(out, "p", NULL,
                  "All figures are for traffic that does not slow down under congestion, as TCP "
                  "would. A tail exponent says how fast overflow falls as a large buffer grows, "
                  "and not how often a given buffer overflows.");
    fputs("</footer>\n", out->stream);
    write_data(out, result);
    write_asset(out, "<script type=\"module\">", &page_script, "</script>\n</body>\n</html>\n");
}
