#include "reports/html/provenance.h"

#include "reports/html/encoding.h"

#include <string.h>

/* A value with spaces or signs is quoted, as it would be typed. */
static void write_option(struct report *out, const char *name, const json_t *value) {
    const char *text = json_string_value(value);
    const char *quote = text && strpbrk(text, " <>*?;&|()#") ? "'" : "";
    write_element(out, "code", NULL,
                  text ? phrase(out, "--%s %s%s%s", name, quote, text, quote)
                       : phrase(out, "--%s", name));
}

static void write_options(struct report *out, json_t *options) {
    for (void *at = json_object_iter(options); at; at = json_object_iter_next(options, at)) {
        const json_t *value = json_object_iter_value(at);
        if (!json_is_array(value))
            write_option(out, json_object_iter_key(at), value);
        for (size_t i = 0; i < json_array_size(value); i++)
            write_option(out, json_object_iter_key(at), json_array_get(value, i));
    }
}

void write_provenance(struct report *out, const buftail_result *result) {
    if (!result->provenance)
        return;
    const json_t *files = json_object_get(result->provenance, "files");
    json_t *options = json_object_get(result->provenance, "options");
    fputs("<dl class=\"provenance\">\n<dt>Files</dt><dd>", out->stream);
    for (size_t i = 0; i < json_array_size(files); i++)
        write_element(out, "code", NULL, json_string_value(json_array_get(files, i)));
    fputs(json_array_size(files) > 0 ? "" : "none", out->stream);
    fputs("</dd>\n<dt>Options</dt><dd>", out->stream);
    write_options(out, options);
    fputs(json_object_size(options) > 0 ? "" : "none", out->stream);
    fputs("</dd>\n</dl>\n", out->stream);
}
