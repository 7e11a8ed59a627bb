/* What <data>, <default> and <desc> hold: text, or the labels and boxes of a yEd drawing. */
#include "topology/formats/graphml_parser.h"
#include "topology/size_limits.h"

#include <math.h>
#include <string.h>

static bool add_datum(struct graphml_parser *parser, int word, struct span text, bool implied) {
    struct datum datum = {.key = word, .line = parser->top->line, .implied = implied};
    return document_add_datum(parser->document, datum, text);
}

static bool add_implied(struct graphml_parser *parser, const char *name, const char *value) {
    int word = keys_word(&parser->document->keys, name, parser->top->line);
    return add_datum(parser, word, span_of(value), true);
}

bool content_from_tag(struct graphml_parser *parser, const struct xml_tag *tag,
                      const char *standard) {
    for (int i = 0; i < tag->attribute_count; i++) {
        const struct xml_attribute *attribute = &tag->attributes[i];
        bool extension = strchr(attribute->name, '.') != NULL; /* parse.*, yfiles.* */
        if (!extension && !span_is(span_of(attribute->name), standard) &&
            !add_implied(parser, attribute->name, attribute->value))
            return false;
    }
    return true;
}

bool content_open(struct graphml_parser *parser, enum frame_kind kind, const char *word) {
    struct frame *frame = parser->top;
    frame->kind = kind;
    frame->start = parser->text_length;
    frame->index = keys_word(&parser->document->keys, word, frame->line);
    return frame->index != NONE;
}

static bool add_centre(struct graphml_parser *parser, const struct xml_tag *box, const char *axis,
                       const char *extent) {
    const char *start_text = xml_value(box, axis);
    const char *size_text = xml_value(box, extent);
    double start;
    double size;
    if (!start_text || parse_quantity(start_text, QUANTITY_NUMBER, &start))
        return true;
    if (!size_text || parse_quantity(size_text, QUANTITY_NUMBER, &size))
        size = 0;
    double centre = start + size / 2;
    return !isfinite(centre) || add_implied(parser, axis, format_exact(centre).text);
}

static bool inside_default(const struct graphml_parser *parser) {
    const struct frame *frame = parser->top - 1;
    while (frame->kind > FRAME_DEFAULT)
        frame--;
    return frame->kind == FRAME_DEFAULT;
}

/* The first names are those of yEd, and the others those of later yFiles programs. */
bool content_open_inner(struct graphml_parser *parser, const struct xml_tag *tag) {
    struct span name = span_of(tag->name);
    bool drawing = tag->prefixed || parser->top[-1].kind == FRAME_DRAWING;
    parser->top->kind = drawing ? FRAME_DRAWING : FRAME_MARKUP;
    if (inside_default(parser))
        return true;
    if (span_is(name, "nodelabel|edgelabel|label.text"))
        return content_open(parser, FRAME_IMPLIED, "label");
    if (span_is(name, "label") && xml_value(tag, "text"))
        return add_implied(parser, "label", xml_value(tag, "text"));
    if (span_is(name, "geometry|rectd"))
        return add_centre(parser, tag, "x", "width") && add_centre(parser, tag, "y", "height");
    return true;
}

bool content_add_text(struct graphml_parser *parser, struct span text) {
    if (parser->top->kind < FRAME_DEFAULT || parser->top->kind == FRAME_DRAWING)
        return true;
    if (parser->text_length + text.length > MOST_VALUE_BYTES)
        return fail_at(parser->ctx, parser_origin(parser, parser->top->line),
                       "a value is longer than %d bytes; remove it", MOST_VALUE_BYTES);
    if (!RESERVE(parser->ctx, parser->text, parser->text_room,
                 parser->text_length + text.length + 1))
        return false;
    memcpy(parser->text + parser->text_length, text.text, text.length);
    parser->text_length += text.length;
    parser->text[parser->text_length] = '\0';
    return true;
}

bool content_close(struct graphml_parser *parser) {
    const struct frame *frame = parser->top;
    if (frame->kind >= FRAME_MARKUP || parser->text_length == frame->start)
        return true;
    struct span text =
        span_trim((struct span){parser->text + frame->start, parser->text_length - frame->start});
    parser->text_length = frame->start;
    if (frame->kind != FRAME_DEFAULT)
        return add_datum(parser, frame->index, text, frame->kind == FRAME_IMPLIED);
    return text.length == 0 || keys_set_default(&parser->document->keys, text, frame->line);
}
