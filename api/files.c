/* Public calls about files: those that are held in memory, and the format that a name implies. */
#include "api/call.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void forget_file(buftail_context *ctx, const char *name) {
    for (struct memory_file **place = &ctx->files; *place; place = &(*place)->next) {
        struct memory_file *file = *place;
        if (strcmp(file->name, name) == 0) {
            *place = file->next;
            free(file);
            return;
        }
    }
}

static bool set_file(buftail_context *ctx, const char *name, const void *bytes, size_t length) {
    size_t name_size = strlen(name) + 1;
    struct memory_file *file = bytes ? allocate(ctx, 1, sizeof *file + name_size) : NULL;
    if (bytes && !file)
        return false;
    forget_file(ctx, name);
    if (file) {
        *file = (struct memory_file){.next = ctx->files, .bytes = bytes, .length = length};
        memcpy(file->name, name, name_size);
        ctx->files = file;
    }
    return true;
}

bool buftail_file_set(buftail_context *ctx, const char *name, const void *bytes, size_t length) {
    locale_t previous = context_enter(ctx);
    bool set = require_argument(ctx, name, "name") && set_file(ctx, name, bytes, length);
    context_leave(previous);
    return set;
}

const char *buftail_format_of_path(const char *path) {
    static const struct {
        const char *extension, *format;
    } known[] = {{".json", "json"},   {".csv", "csv"},   {".graphml", "graphml"},
                 {".xml", "graphml"}, {".html", "html"}, {".htm", "html"}};
    const char *extension = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; extension && i < COUNT_OF(known); i++)
        if (strcasecmp(extension, known[i].extension) == 0)
            return known[i].format;
    return "table";
}
