#include "reports/write/csv.h"

#include "reports/write/unicode.h"
#include "support/table/cell_escape.h"

#include <csv.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static FILE *next_cell(struct report *out) {
    if (out->started)
        fputc(',', out->stream);
    out->started = true;
    return out->stream;
}

void csv_header(struct report *out, const char *names) {
    fputs(names, next_cell(out));
    csv_end_row(out);
}

/* Semicolons and tabs are quoted too, because spreadsheets may split at them, and a
 * leading '#', which would start a comment. */
void csv_text(struct report *out, const char *text) {
    text = (out->to_terminal ? terminal_text : valid_text)(out, text ? text : "");
    if (needs_escape(text))
        text = phrase(out, "'%s", text);
    size_t length = strlen(text);
    if (length > 0 &&
        (strpbrk(text, "\",;\t\r\n") || strchr(" #", text[0]) || text[length - 1] == ' '))
        csv_fwrite(next_cell(out), text, length);
    else
        fputs(text, next_cell(out));
}

/* Fifteen digits, as in JSON. */
void csv_number(struct report *out, double number) {
    FILE *stream = next_cell(out);
    if (!isnan(number))
        fprintf(stream, "%.15g", number);
}

void csv_count(struct report *out, int64_t count) { fprintf(next_cell(out), "%" PRId64, count); }

void csv_flag(struct report *out, bool flag) { fputs(flag ? "true" : "false", next_cell(out)); }

void csv_end_row(struct report *out) {
    fputc('\n', out->stream);
    out->started = false;
}
