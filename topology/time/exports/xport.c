/* The XML of `rrdtool xport`. A row without a time of its own follows the one before by a step. */
#include "topology/formats/xml.h"
#include "topology/time/exports/cells.h"
#include "topology/time/exports/exports.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum element { OTHER = -1, START, STEP, ENTRY, ROW, TIME, VALUE };

struct xport {
    struct tracks *tracks;
    struct legends legends;
    enum element open[MOST_XML_DEPTH + 2];
    int depth;
    struct origin where;
    char text[1024];
    size_t length, column;
    double time, step, rows;
};

static bool on_start(void *user, const struct xml_tag *tag) {
    struct xport *reader = user;
    reader->where.line = tag->line;
    if (reader->depth == 0 && strcmp(tag->name, "xport") != 0)
        return fail_at(reader->tracks->ctx, reader->where,
                       "the only XML that holds counters is that of 'rrdtool xport', and this "
                       "starts with <%.80s>; export the readings as CSV",
                       tag->name);
    struct span name = {tag->name, strcspn(tag->name, "0123456789")};
    reader->open[reader->depth++] = (enum element)span_rank(name, "start|step|entry|row|t|v");
    reader->length = 0;
    return true;
}

static bool on_text(void *user, struct span text) {
    struct xport *reader = user;
    for (size_t i = 0; i < text.length && reader->length + 1 < sizeof reader->text; i++)
        reader->text[reader->length++] = text.text[i];
    return true;
}

static bool end_row(struct xport *reader) {
    size_t cells = reader->column;
    reader->column = 0;
    reader->time += reader->step;
    reader->rows++;
    return legends_check_row(reader->tracks->ctx, &reader->legends, cells, reader->where);
}

static bool on_end(void *user) {
    struct xport *reader = user;
    buftail_context *ctx = reader->tracks->ctx;
    struct span text = {reader->text, utf8_length(reader->text, reader->length)};
    reader->text[text.length] = '\0';
    double value;
    switch (reader->open[--reader->depth]) {
    case START:
    case TIME:
        return read_cell(ctx, text, reader->where, &reader->time);
    case STEP:
        return read_cell(ctx, text, reader->where, &reader->step);
    case ENTRY:
        return legends_add(reader->tracks, &reader->legends, text, false, reader->where);
    case VALUE:
        return read_cell(ctx, text, reader->where, &value) &&
               legends_read(reader->tracks, &reader->legends, reader->column++, reader->time, value,
                            reader->where);
    case ROW:
        return end_row(reader);
    default:
        return true;
    }
}

bool read_rrdtool_xml(struct tracks *tracks, struct input *input) {
    static const struct xml_handler handler = {on_start, on_text, on_end};
    struct xport reader = {
        .tracks = tracks, .where.file = input_file(input), .time = NAN, .step = NAN};
    bool read = xml_parse(tracks->ctx, input, &handler, &reader);
    free(reader.legends.tracks);
    if (read)
        warn_if_thinned(tracks, reader.rows, reader.step);
    return read;
}
