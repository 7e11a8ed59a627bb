/* Finding a table's header and delimiter, and walking its rows. */
#include "support/table/table.h"

#include "support/memory.h"
#include "support/table/marks.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_WITHIN_LINES = 100, MOST_HEADER_LINES = 8 };

struct candidate {
    struct line_position position;
    char delimiter;
    int score;
    int titles; /* lines of text above it */
};

/* The words of a title are split by spaces too. So such a header needs three known columns, and
 * loses to any other with two. A column scores 2. */
static bool beats(const struct candidate *here, const struct candidate *best) {
    if (here->delimiter == ' ')
        return here->score >= 6 &&
               (best->delimiter == ' ' ? here->score > best->score : best->score < 3);
    return best->delimiter == ' ' ? here->score >= 3 : here->score > best->score;
}

/* A comment may serve as the header, but loses to an equal row that is none. */
static void try_delimiters(struct table *table, header_score *score, const void *user,
                           struct candidate here, struct candidate *best) {
    for (const char *delimiter = table->spaces_separate ? ",;\t| " : ",;\t|"; *delimiter;
         delimiter++) {
        table->lines.next = here.position;
        if (row_read(&table->header, &table->lines, *delimiter, MOST_HEADER_LINES) != ROW_READ)
            continue;
        if (table->header.count == 1 && *delimiter != ',')
            continue;
        here.delimiter = *delimiter;
        here.score = 2 * score(user, &table->header) - table->header.is_comment;
        if (beats(&here, best) && !(*delimiter == ' ' && table->header.is_comment))
            *best = here;
    }
    table->lines.next = here.position;
}

/* Not a blank row, a comment or Excel's "sep=;". */
static bool is_title(struct span line) {
    return strspn(line.text, " ,;\t|\"\r\n") < line.length && line.text[0] != '#' &&
           strncmp(line.text, "sep=", strlen("sep=")) != 0;
}

static struct candidate search_header(struct table *table, header_score *score, const void *user) {
    struct candidate best = {.score = 0}, here = {.position = table->lines.next};
    while (here.position.line <= HEADER_WITHIN_LINES && here.position.offset <= LONGEST_LINE) {
        struct span line;
        try_delimiters(table, score, user, here, &best);
        if (!keep_going(table->ctx) || !lines_next(&table->lines, &line))
            break;
        here.titles += is_title(line);
        here.position = table->lines.next;
    }
    return best;
}

static void measure_header(struct table *table) {
    table->width = table->header.count;
    while (table->width > 1 && !*row_cell(&table->header, table->width - 1))
        table->width--;
}

static bool read_header(struct table *table, header_score *score, const void *user,
                        const char *expected) {
    table->lines.keeps = true;
    struct candidate best = search_header(table, score, user);
    table->lines.keeps = false;
    if (!keep_going(table->ctx))
        return false;
    if (best.score == 0) {
        struct span line =
            span_trim((struct span){table->lines.text, strcspn(table->lines.text, "\r\n")});
        struct origin where = {table->lines.file, 1};
        if (!*skip_spaces(table->lines.text))
            return fail_at(table->ctx, where, "the file is empty; expected a header with %s",
                           expected);
        return fail_at(table->ctx, where,
                       "found '%.*s' but expected a header with %s, separated by commas, "
                       "semicolons or tabs",
                       (int)utf8_length(line.text, line.length < 80 ? line.length : 80), line.text,
                       expected);
    }
    table->lines.next = best.position;
    table->delimiter = best.delimiter;
    if (row_read(&table->header, &table->lines, best.delimiter, MOST_HEADER_LINES) != ROW_READ)
        return false;
    if (best.titles && !table->has_preamble)
        warn_at(table->ctx, table->header.where, "this is the header; %d line%s above it ignored",
                best.titles, best.titles == 1 ? "" : "s");
    measure_header(table);
    return true;
}

void table_take_header(struct table *table) {
    struct row former = table->header;
    table->header = table->row;
    table->row = former;
    measure_header(table);
}

struct table *table_open(buftail_context *ctx, struct input *input,
                         const struct table_format *format, header_score *score, const void *user,
                         const char *expected) {
    struct table *table = allocate(ctx, 1, sizeof *table);
    if (!table)
        return NULL;
    table->ctx = ctx;
    table->spaces_separate = format->spaces_separate;
    table->has_preamble = format->has_preamble;
    if (format->decimal_mark)
        table->mark_given = format->decimal_mark == ',' ? MARK_COMMA : MARK_POINT;
    if (lines_open(ctx, input, format->encoding, &table->lines) &&
        read_header(table, score, user, expected))
        return table;
    table_close(table);
    return NULL;
}

void table_close(struct table *table) {
    if (!table)
        return;
    lines_close(&table->lines);
    input_close(table->own_input);
    row_free(&table->header);
    row_free(&table->row);
    free(table);
}

/* Files joined by cat repeat their header. */
static bool repeats_header(const struct table *table) {
    int same = 0;
    while (same < table->width &&
           strcmp(row_cell(&table->row, same), row_cell(&table->header, same)) == 0)
        same++;
    return same == table->width;
}

static bool is_ruled_line(const struct row *row) {
    for (int i = 0; i < row->count; i++)
        if (row_cell(row, i)[strspn(row_cell(row, i), "-")])
            return false;
    return true;
}

/* A lone Ctrl-Z ends files from DOS tools. */
static bool holds_data(const struct table *table) {
    const struct row *row = &table->row;
    int first = row_next_filled(row, 0);
    if (row->is_comment || first == row->count)
        return false;
    char lead = *row_cell(row, first);
    if ((lead == '#' || lead == '\x1A') && row_next_filled(row, first + 1) == row->count)
        return false;
    return !(lead == '-' && is_ruled_line(row)) && !repeats_header(table);
}

static bool fits_header(const struct table *table) {
    const struct row *row = &table->row;
    int extra = row_next_filled(row, table->width);
    return extra == row->count ||
           fail_at(table->ctx, row->where,
                   "'%.200s' stands in column %d, but the header has only %d; put quotes around "
                   "cells that contain the delimiter, or give the column a heading",
                   row_cell(row, extra), extra + 1, table->width);
}

bool table_next(struct table *table) {
    for (;;) {
        enum row_outcome outcome = row_read(&table->row, &table->lines, table->delimiter, INT_MAX);
        if (outcome == ROW_NONE)
            return false;
        if (outcome == ROW_OPEN_QUOTE)
            return fail_at(table->ctx, table->row.where,
                           "a quote (\") opens in this row and does not close; add the second one");
        if (outcome == ROW_STRAY_QUOTE)
            return fail_at(table->ctx, table->row.where,
                           "this row has a stray or unclosed quote (\"); enclose the whole cell in "
                           "quotes, and double those inside it");
        if (holds_data(table))
            return fits_header(table);
    }
}

/* A quote that never closes must not swallow the rows after its own. */
static enum row_outcome read_or_give_up_line(struct table *table) {
    struct lines *lines = &table->lines;
    enum row_outcome outcome = row_read(&table->row, lines, table->delimiter, 1);
    if (outcome != ROW_OPEN_QUOTE)
        return outcome;
    struct line_position after = lines->next;
    bool kept = lines->keeps;
    lines->keeps = true;
    lines->next = table->row.position;
    outcome = row_read(&table->row, lines, table->delimiter, MOST_HEADER_LINES);
    lines->keeps = kept;
    if (outcome != ROW_READ)
        lines->next = after;
    return outcome;
}

bool table_next_tolerant(struct table *table, const char **damage) {
    enum row_outcome outcome = read_or_give_up_line(table);
    while (outcome == ROW_READ && !holds_data(table))
        outcome = read_or_give_up_line(table);
    *damage = outcome == ROW_READ ? NULL
                                  : "this row has a stray or unclosed quote (\"); enclose the "
                                    "whole cell in quotes, and double those inside it";
    if (!*damage && row_next_filled(&table->row, table->width) < table->row.count)
        *damage = "this row has more cells than the header; put quotes around cells that contain "
                  "the delimiter";
    return outcome != ROW_NONE;
}

bool table_peek(struct table *table) {
    struct line_position start = table->lines.next;
    table->lines.keeps = true;
    const char *damage;
    bool found =
        table->tolerant ? table_next_tolerant(table, &damage) && !damage : table_next(table);
    table->lines.keeps = false;
    table->lines.next = start;
    return found;
}

bool is_total_label(const char *text) { return heading_is(text, "total|totals|grandtotal|sum"); }
