#include "reports/html/encoding.h"

#include "reports/write/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Smaller data stay plain, so that people and mail filters can see what the file holds. */
enum { MOST_PLAIN_BYTES = 1000000 };

/* In JSON these three characters occur only within strings, where they may be escaped. */
static void write_escaped(struct report *out, const char *text, bool in_json) {
    for (;; text++) {
        size_t plain = strcspn(text, "<>&");
        fwrite(text, 1, plain, out->stream);
        text += plain;
        if (!*text)
            return;
        fprintf(out->stream, in_json ? "\\u%04x" : "&#%d;", *text);
    }
}

void write_element(struct report *out, const char *tag, const char *style, const char *text) {
    if (style)
        fprintf(out->stream, "<%s class=\"%s\">", tag, style);
    else
        fprintf(out->stream, "<%s>", tag);
    write_escaped(out, terminal_text(out, text), false);
    fprintf(out->stream, "</%s>\n", tag);
}

void write_base64(struct report *out, const unsigned char *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t start = 0; start < size; start += 3) {
        unsigned group = 0;
        for (size_t i = start; i < start + 3; i++)
            group = group << 8 | (i < size ? bytes[i] : 0U);
        for (size_t i = 0; i < 4; i++)
            fputc(start + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', out->stream);
    }
}

static void write_deflated(struct report *out, const char *text, size_t length) {
    uLongf size = compressBound(length);
    unsigned char *packed = allocate(out->ctx, size, 1);
    if (packed && compress(packed, &size, (const Bytef *)text, length) == Z_OK)
        write_base64(out, packed, size);
    else
        (void)fail_memory(out->ctx);
    free(packed);
}

void write_data_element(struct report *out, const json_t *data) {
    char *text = json_dumps(data, JSON_COMPACT | JSON_REAL_PRECISION(12));
    if (!text) {
        (void)fail_memory(out->ctx);
        return;
    }
    size_t length = strlen(text);
    bool plain = length <= MOST_PLAIN_BYTES;
    fprintf(out->stream, "<script id=\"data\" type=\"application/%s\">", plain ? "json" : "zlib");
    if (plain)
        write_escaped(out, text, true);
    else
        write_deflated(out, text, length);
    fputs("</script>\n", out->stream);
    free(text);
}
