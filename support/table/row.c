#include "support/table/row.h"

#include "support/memory.h"
#include "support/table/cell_escape.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

struct quoted_row {
    buftail_context *ctx;
    struct row *row;
    bool ended;
};

static bool append_cell(buftail_context *ctx, struct row *row, const char *text, size_t length) {
    if (!RESERVE(ctx, row->text, row->text_room, row->length + length + 1))
        return false;
    if (length)
        memcpy(row->text + row->length, text, length);
    row->length += length;
    row->text[row->length++] = '\0';
    return true;
}

static void on_cell(void *text, size_t length, void *user) {
    struct quoted_row *quoted = user;
    append_cell(quoted->ctx, quoted->row, text, length);
}

static void on_row_end(int ending, void *user) {
    (void)ending;
    ((struct quoted_row *)user)->ended = true;
}

static enum row_outcome feed_parser(struct csv_parser *parser, struct quoted_row *quoted,
                                    struct lines *lines, struct span line, int most_lines) {
    size_t bytes = 0;
    do {
        if (csv_parse(parser, line.text, line.length, on_cell, on_row_end, quoted) < line.length) {
            if (csv_error(parser) != CSV_EPARSE)
                fail_memory(quoted->ctx);
            return ROW_STRAY_QUOTE;
        }
        if (quoted->ended)
            return ROW_READ;
        bytes += line.length;
    } while (--most_lines > 0 && bytes <= LONGEST_LINE && lines_next(lines, &line));
    return csv_fini(parser, on_cell, on_row_end, quoted) == 0 ? ROW_READ : ROW_OPEN_QUOTE;
}

static enum row_outcome read_quoted(struct row *row, struct lines *lines, struct span line,
                                    char delimiter, int most_lines) {
    struct csv_parser parser;
    struct quoted_row quoted = {.ctx = lines->ctx, .row = row};
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_blk_size(&parser, 1024);
    enum row_outcome outcome = feed_parser(&parser, &quoted, lines, line, most_lines);
    csv_free(&parser);
    return keep_going(lines->ctx) ? outcome : ROW_NONE;
}

/* Some programs write \" for a quote within quotes, where CSV has "". */
static enum row_outcome read_backslashed(struct row *row, struct lines *lines, struct span line,
                                         char delimiter) {
    char *mended = allocate(lines->ctx, line.length, 1);
    if (!mended)
        return ROW_NONE;
    memcpy(mended, line.text, line.length);
    for (size_t i = 0; i + 1 < line.length; i++)
        if (mended[i] == '\\' && mended[i + 1] == '"')
            mended[i] = '"';
    row->length = 0;
    enum row_outcome outcome =
        read_quoted(row, lines, (struct span){mended, line.length}, delimiter, 1);
    free(mended);
    return outcome;
}

/* The text ends with a zero, which counts as its last separator. */
static bool find_cells(buftail_context *ctx, struct row *row, char separator) {
    if (!RESERVE(ctx, row->starts, row->start_room, row->length + 1))
        return false;
    char *text = row->text;
    char *last = text + row->length - 1;
    size_t *start = row->starts;
    *start++ = 0;
    *last = separator;
    for (char *c = text; c <= last; c++) {
        c = memchr(c, separator, (size_t)(last - c) + 1);
        *c = '\0';
        *start++ = (size_t)(c - text) + 1;
    }
    row->count = (int)(start - row->starts) - 1;
    return true;
}

/* Makes one space of each run of spaces and tabs, and none of those at either end. */
static void squeeze_spaces(struct row *row) {
    size_t length = 0;
    for (const char *c = row->text; *c; c++)
        if (!strchr(" \t\r\n", *c))
            row->text[length++] = *c;
        else if (length > 0 && !strchr(" \t\r\n", c[1]))
            row->text[length++] = ' ';
    row->text[length] = '\0';
    row->length = length + 1;
}

/* The same where libcsv has split the line, and made an empty cell of each further space. */
static void drop_empty_cells(struct row *row) {
    size_t length = 0;
    for (size_t i = 0; i < row->length; i++)
        if (row->text[i] || (length > 0 && row->text[length - 1]))
            row->text[length++] = row->text[i];
    row->length = length ? length : row->length;
}

/* Most lines have no quotes, and are split several times faster without libcsv. */
enum row_outcome row_read(struct row *row, struct lines *lines, char delimiter, int most_lines) {
    struct span line;
    row->where = (struct origin){lines->file, lines->next.line};
    row->length = 0;
    row->count = 0;
    if (!lines_next(lines, &line))
        return ROW_NONE;
    row->position = (struct line_position){(size_t)(line.text - lines->text), row->where.line};
    row->is_comment = line.text[0] == '#' && (space_length(line.text + 1) || line.text[1] == '#') &&
                      line.text[1] != delimiter;
    if (row->is_comment || !memchr(line.text, '"', line.length)) {
        if (!append_cell(lines->ctx, row, line.text, line.length))
            return ROW_NONE;
        if (delimiter == ' ')
            squeeze_spaces(row);
        return find_cells(lines->ctx, row, delimiter) ? ROW_READ : ROW_NONE;
    }
    enum row_outcome outcome = read_quoted(row, lines, line, delimiter, most_lines);
    bool is_misquoted = outcome == ROW_STRAY_QUOTE || outcome == ROW_OPEN_QUOTE;
    if (is_misquoted && most_lines == 1 && memchr(line.text, '\\', line.length) &&
        read_backslashed(row, lines, line, delimiter) == ROW_READ)
        outcome = ROW_READ;
    if (outcome == ROW_READ && delimiter == ' ')
        drop_empty_cells(row);
    return outcome == ROW_READ && !find_cells(lines->ctx, row, '\0') ? ROW_NONE : outcome;
}

bool row_set(buftail_context *ctx, struct row *row, const char *const *cells, int count) {
    row->length = 0;
    for (int i = 0; i < count; i++)
        if (!append_cell(ctx, row, cells[i], strlen(cells[i])))
            return false;
    return find_cells(ctx, row, '\0');
}

void row_free(struct row *row) {
    free(row->text);
    free(row->starts);
}

/* Cells are trimmed only when asked for, since flow records have dozens that nobody reads. */
const char *row_cell(const struct row *row, int index) {
    if (index < 0 || index >= row->count)
        return "";
    char *start = row->text + row->starts[index];
    size_t length = row->starts[index + 1] - row->starts[index] - 1;
    struct span cell = span_trim((struct span){start, length});
    start[(size_t)(cell.text - start) + cell.length] = '\0';
    return unescaped_cell(cell.text);
}

int row_next_filled(const struct row *row, int index) {
    while (index < row->count && !*row_cell(row, index))
        index++;
    return index < row->count ? index : row->count;
}
