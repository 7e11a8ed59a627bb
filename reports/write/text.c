#include "reports/write/text.h"

#include "reports/write/number_style.h"
#include "reports/write/unicode.h"

#include <stdlib.h>
#include <string.h>

enum { GAP = 2, LEAST_WIDTH = 8, TEXT_LINES = 4 };

/* Takes one line off the text, and breaks at a space where there is one. */
static const char *take_line(struct report *out, const char **text, int width) {
    const char *line = *text;
    size_t length = text_fitting(line, width);
    size_t space = length;
    while (line[length] && space > 0 && line[space] != ' ')
        space--;
    if (space > 0)
        length = space;
    *text = line + length + strspn(line + length, " ");
    return phrase(out, "%.*s", (int)length, line);
}

static void write_wrapped(struct report *out, const char *lead, const char *text) {
    int indent = (int)strlen(lead);
    for (text = terminal_text(out, text); *text; lead = "")
        fprintf(out->stream, "%*s%s\n", indent, lead, take_line(out, &text, PAGE_WIDTH - indent));
}

static void add_text(struct report *out, const char *text, bool is_bullet) {
    if (out->sink) {
        out->sink->text(out, text, is_bullet);
        return;
    }
    if (out->started && !is_bullet)
        fputc('\n', out->stream);
    out->started = true;
    write_wrapped(out, is_bullet ? "  - " : "", text);
}

void paragraph(struct report *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    add_text(out, phrase_from(out, format, values), false);
    va_end(values);
}

void bullet(struct report *out, const char *format, ...) {
    va_list values;
    va_start(values, format);
    add_text(out, phrase_from(out, format, values), true);
    va_end(values);
}

struct listing listing_begin(struct report *out, const char *title, const struct column *columns) {
    struct listing listing = {.out = out, .title = title, .columns = columns};
    for (; columns[listing.column_count].title; listing.column_count++)
        cell(&listing, columns[listing.column_count].title);
    return listing;
}

int listing_rows(struct listing *listing, int total, int most) {
    /* The line that owns up to one missing row could as well be that row. */
    int shown = listing->out->all || total <= most + 1 ? total : most;
    listing->left_out = total - shown;
    return shown;
}

void cell(struct listing *listing, const char *text) {
    if (RESERVE(listing->out->ctx, listing->cells, listing->cell_room, listing->cell_count + 1))
        listing->cells[listing->cell_count++] = terminal_text(listing->out, text ? text : "");
}

/* The width of the widest cell, or 0 when the column has nothing but its title. */
static int natural_width(const struct listing *listing, size_t column) {
    int widest = 0;
    for (size_t i = column + listing->column_count; i < listing->cell_count;
         i += listing->column_count) {
        int width = text_width(listing->cells[i]);
        widest = width > widest ? width : widest;
    }
    int title = text_width(listing->cells[column]);
    return widest > 0 && title > widest ? title : widest;
}

/* Narrows the widest column of names or text until the rows fit the page. */
static void choose_widths(const struct listing *listing, int *widths) {
    int total = 0;
    for (size_t c = 0; c < listing->column_count; c++) {
        widths[c] = natural_width(listing, c);
        total += widths[c] ? GAP + widths[c] : 0;
    }
    for (; total > PAGE_WIDTH; total--) {
        int *widest = NULL;
        for (size_t c = 0; c < listing->column_count; c++)
            if (listing->columns[c].kind != COLUMN_NUMBER &&
                widths[c] > (widest ? *widest : LEAST_WIDTH))
                widest = &widths[c];
        if (!widest)
            return;
        --*widest;
    }
}

/* Keeps both ends, since they tell "A>B" from "A>C". */
static const char *shortened(struct report *out, const char *name, int width) {
    int excess = text_width(name) - width;
    if (excess <= 0)
        return name;
    int head = (width - 2) / 2;
    const char *tail = name + text_fitting(name, head + excess + 3);
    if (head + 3 + text_width(tail) > width)
        tail += text_fitting(tail, 2); /* a wide character lay across the cut */
    return phrase(out, "%.*s...%s", (int)text_fitting(name, head), name, tail);
}

/* Writes one line of a row and takes it off the cells. True when nothing is left of them. */
static bool write_line(const struct listing *listing, const char **row, const int *widths) {
    struct report *out = listing->out;
    bool finished = true;
    int blanks = 0;
    for (size_t c = 0; c < listing->column_count; c++) {
        if (widths[c] == 0)
            continue;
        enum column_kind kind = listing->columns[c].kind;
        if (!out->all)
            row[c] = shortened(out, row[c], widths[c] * (kind == COLUMN_TEXT ? TEXT_LINES : 1));
        const char *line = take_line(out, &row[c], widths[c]);
        int padding = widths[c] - text_width(line);
        blanks += GAP + (kind == COLUMN_NUMBER ? padding : 0);
        if (*line) {
            fprintf(out->stream, "%*s%s", blanks, "", line);
            blanks = 0;
        }
        blanks += kind == COLUMN_NUMBER ? 0 : padding;
        finished = finished && !*row[c];
    }
    fputc('\n', out->stream);
    return finished;
}

static void write_listing(const struct listing *listing) {
    struct report *out = listing->out;
    int *widths;
    if (!ARENA_ARRAY(out->ctx, &out->arena, widths, listing->column_count))
        return;
    choose_widths(listing, widths);
    if (out->sink) {
        out->sink->listing(listing, widths);
        return;
    }
    paragraph(out, "%s", listing->title ? listing->title : "");
    size_t first = 0;
    while (first + listing->column_count <= listing->cell_count && keep_going(out->ctx))
        if (write_line(listing, listing->cells + first, widths))
            first += listing->column_count;
    if (listing->left_out > 0)
        fprintf(out->stream, "%*s... and %s (--all shows them)\n", GAP, "",
                counted(out, listing->left_out, "more row"));
}

void listing_end(struct listing *listing) {
    if (listing->cell_count > listing->column_count) {
        unify_chances(listing);
        write_listing(listing);
    }
    free(listing->cells);
}
