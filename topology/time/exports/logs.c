/* Lines of numbers with spaces between them: `rrdtool fetch`, and MRTG's logs. */
#include "support/table/lines.h"
#include "topology/time/exports/cells.h"
#include "topology/time/exports/exports.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

/* Takes the next word off a line; it is empty at the end. */
static struct span take_word(struct span *line) {
    const char *start = line->text, *end = line->text + line->length;
    while (start < end && (unsigned char)*start <= ' ')
        start++;
    const char *stop = start;
    while (stop < end && (unsigned char)*stop > ' ')
        stop++;
    *line = (struct span){stop, (size_t)(end - stop)};
    return (struct span){start, (size_t)(stop - start)};
}

static const char *second_line(const char *head) {
    head += strcspn(head, "\r\n");
    return head + strspn(head, " \r\n");
}

bool is_rrdtool_fetch(const char *head) {
    const char *row = second_line(head);
    return strspn(row, digits) >= 9 && strncmp(row + strspn(row, digits), ": ", 2) == 0;
}

static bool read_fetched_line(struct tracks *tracks, struct legends *legends, struct span line,
                              struct origin where) {
    struct span word = take_word(&line);
    if (!word.length)
        return true;
    if (word.text[word.length - 1] != ':') {
        for (legends->count = 0; word.length; word = take_word(&line))
            if (!legends_add(tracks, legends, word, true, where))
                return false;
        return true;
    }
    double time, value;
    size_t column = 0;
    word.length--;
    if (!read_cell(tracks->ctx, word, where, &time))
        return false;
    for (word = take_word(&line); word.length; word = take_word(&line))
        if (!read_cell(tracks->ctx, word, where, &value) ||
            !legends_read(tracks, legends, column++, time, value, where))
            return false;
    return legends_check_row(tracks->ctx, legends, column, where);
}

bool read_rrdtool_fetch(struct tracks *tracks, struct input *input) {
    struct lines lines;
    struct legends legends = {0};
    struct span line;
    bool read = lines_open(tracks->ctx, input, tracks->request->tables.encoding, &lines);
    while (read && lines_next(&lines, &line))
        read = read_fetched_line(tracks, &legends, line,
                                 (struct origin){lines.file, lines.next.line - 1});
    lines_close(&lines);
    free(legends.tracks);
    return keep_going(tracks->ctx);
}

static int count_whole_numbers(const char *text) {
    struct span line = {text, strcspn(text, "\r\n")};
    int count = 0;
    for (struct span word = take_word(&line); word.length; word = take_word(&line), count++)
        if (strspn(word.text, "-0123456789") != word.length)
            return 0;
    return count;
}

bool is_mrtg_log(const char *head) {
    return count_whole_numbers(head) == 3 && count_whole_numbers(second_line(head)) == 5;
}

/* A row holds the time, the mean in and out since the row below, and the most in and out. */
struct mrtg_row {
    double time, means[2];
    struct origin where;
};

static bool read_mrtg_row(struct lines *lines, struct mrtg_row *row) {
    struct span line, word = {NULL, 0};
    while (!word.length && lines_next(lines, &line))
        word = take_word(&line);
    row->where = (struct origin){lines->file, lines->next.line - 1};
    return word.length && read_cell(lines->ctx, word, row->where, &row->time) &&
           read_cell(lines->ctx, take_word(&line), row->where, &row->means[0]) &&
           read_cell(lines->ctx, take_word(&line), row->where, &row->means[1]);
}

/* Older rows are means over ever longer steps, and only those that fit into a slot are taken. MRTG
 * fills the time before it first ran with zeros, which are no readings. */
static bool read_mrtg_rows(struct tracks *tracks, const struct legends *legends,
                           struct lines *lines) {
    struct mrtg_row row, older;
    double longest = 1.5 * fmax(300, tracks->request->step), step = 0, zeros_from = NAN;
    struct span running_counts;
    bool more = lines_next(lines, &running_counts) && read_mrtg_row(lines, &row);
    for (; more; row = older) {
        older = row;
        more = read_mrtg_row(lines, &older);
        step = more ? row.time - older.time : step;
        bool is_zero = row.means[0] == 0 && row.means[1] == 0;
        zeros_from = is_zero ? fmax(zeros_from, row.time) : NAN;
        if (step > longest && !is_zero) {
            warn_at(tracks->ctx, row.where,
                    "the log's older rows are means over %s or more, and are left out; --slot %.0f "
                    "takes more of them",
                    format_quantity(step, QUANTITY_TIME).text, step);
            break;
        }
        for (size_t way = 0; way < 2 && step <= longest; way++)
            if (!legends_read(tracks, legends, way, row.time, row.means[way], row.where))
                return false;
    }
    for (size_t way = 0; way < 2; way++) {
        struct track *track = &tracks->items[legends->tracks[way]];
        while (track->count && track->readings[track->count - 1].time <= zeros_from)
            track->count--;
    }
    return true;
}

bool read_mrtg_log(struct tracks *tracks, struct input *input) {
    struct lines lines;
    struct legends legends = {0};
    struct origin where = {input_file(input), 1};
    if (lines_open(tracks->ctx, input, tracks->request->tables.encoding, &lines) &&
        legends_add(tracks, &legends, span_of("bytes in"), true, where) &&
        legends_add(tracks, &legends, span_of("bytes out"), true, where))
        read_mrtg_rows(tracks, &legends, &lines);
    lines_close(&lines);
    free(legends.tracks);
    return keep_going(tracks->ctx);
}
