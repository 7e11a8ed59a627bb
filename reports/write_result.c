/* Writes a result in the format that was asked for. */
#include "reports/html/html.h"
#include "reports/result.h"
#include "reports/write/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool dump_long_list(struct report *out, const struct long_list *list, size_t flags) {
    struct json items = {out, json_array()};
    bool dumped = items.value != NULL;
    fprintf(out->stream, ",\n  \"%s\": [", list->key);
    for (int i = 0; dumped && i < list->count && keep_going(out->ctx); i++) {
        list->put_item(items, list->data, i);
        fputs(i > 0 ? ",\n    " : "\n    ", out->stream);
        dumped = json_dumpf(json_array_get(items.value, 0), out->stream, flags) == 0;
        json_array_clear(items.value);
    }
    json_decref(items.value);
    return dumped && fputs("\n  ]\n}", out->stream) >= 0;
}

static bool dump_json(struct report *out, const json_t *tree, const struct long_list *list) {
    /* Fifteen digits print 3 x 0.3 as 0.9. */
    size_t flags = JSON_REAL_PRECISION(15) | (out->to_terminal ? JSON_ENSURE_ASCII : 0);
    if (!list->key)
        return json_dumpf(tree, out->stream, JSON_INDENT(2) | flags) == 0;
    char *text = json_dumps(tree, JSON_INDENT(2) | flags);
    bool dumped = text && fwrite(text, strlen(text) - strlen("\n}"), 1, out->stream) == 1 &&
                  dump_long_list(out, list, flags);
    free(text);
    return dumped;
}

static void write_json(struct report *out, const buftail_result *result) {
    struct long_list list = {0};
    out->long_list = &list;
    json_t *tree = result_json(out, result).value;
    out->long_list = NULL;
    if (keep_going(out->ctx)) {
        if (dump_json(out, tree, &list))
            fputc('\n', out->stream);
        else if (!ferror(out->stream))
            fail_memory(out->ctx);
    }
    json_decref(tree);
}

/* Aligning text takes the widths of characters, which only a UTF-8 locale knows. */
static void write_table(struct report *out, const buftail_result *result) {
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t previous = uselocale(utf8);
    if (given_title(result))
        paragraph(out, "%s", given_title(result));
    result->kind->table(out, result->data);
    uselocale(previous);
    if (utf8)
        freelocale(utf8);
}

static void write_other_format(struct report *out, const buftail_result *result, const char *name) {
    const char *known =
        has_html_format(result->kind) ? "table, json, csv, html" : "table, json, csv";
    for (const struct named_format *format = result->kind->other_formats; format && format->name;
         format++) {
        if (strcmp(format->name, name) == 0) {
            format->write(out, result->data);
            return;
        }
        known = joined(out, known, ", ", format->name);
    }
    fail(out->ctx, BUFTAIL_BAD_USAGE, "%s has no format '%s'; choose one of %s",
         result->kind->command, name, known);
}

bool write_result(buftail_context *ctx, const buftail_result *result,
                  const struct write_request *request, FILE *stream) {
    if (!keep_going(ctx))
        return false;
    const char *format = request->format;
    struct report out = {.ctx = ctx,
                         .stream = stream,
                         .all = request->all,
                         .topology_only = request->topology_only,
                         .for_people = strcmp(format, "table") == 0 || strcmp(format, "html") == 0,
                         .to_terminal = isatty(fileno(stream))};
    if (strcmp(format, "table") == 0)
        write_table(&out, result);
    else if (strcmp(format, "json") == 0)
        write_json(&out, result);
    else if (strcmp(format, "csv") == 0)
        result->kind->csv(&out, result->data);
    else if (strcmp(format, "html") == 0 && has_html_format(result->kind))
        write_html(&out, result);
    else
        write_other_format(&out, result, format);
    if (fflush(stream) != 0 || ferror(stream))
        fail(ctx, BUFTAIL_IO_ERROR, "cannot write the result: %s", strerror(errno));
    arena_free(&out.arena);
    return keep_going(ctx);
}
