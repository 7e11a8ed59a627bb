#include "topology/formats/xml.h"

#include "support/guards/xml_guard.h"
#include "support/memory.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError parser_error;
#else
typedef xmlError parser_error;
#endif

/* SAX2 describes an attribute by this many pointers. */
enum { NAME, PREFIX, NAMESPACE, VALUE, VALUE_END, ATTRIBUTE_FIELDS };

struct xml_reader {
    buftail_context *ctx;
    const char *file;
    const struct xml_handler *handler;
    void *user;
    struct input *input;
    xmlParserCtxt *parser;
    char head[1024]; /* the first bytes, read ahead to see what kind of file this is */
    size_t head_used, head_length;
    int skipped_lines, depth;
    struct xml_tag tag;
    char *values; /* of the tag's attributes */
    size_t value_room;
};

const char *xml_value(const struct xml_tag *tag, const char *name) {
    for (int i = 0; i < tag->attribute_count; i++)
        if (strcasecmp(tag->attributes[i].name, name) == 0)
            return tag->attributes[i].value;
    return NULL;
}

static struct origin here(const struct xml_reader *reader) {
    return (struct origin){reader->file,
                           reader->skipped_lines + xmlSAX2GetLineNumber(reader->parser)};
}

static void stop_unless(struct xml_reader *reader, bool handled) {
    if (!handled)
        xmlStopParser(reader->parser);
}

static bool fail_crowded_tag(struct xml_reader *reader) {
    return fail_at(reader->ctx, here(reader),
                   "a tag has more than %d attributes; put values in <data> elements",
                   MOST_XML_ATTRIBUTES);
}

/* With entities off, libxml2 hands over each ampersand of an attribute as "&#38;". */
static char *copy_value(char *copy, const xmlChar *value, const xmlChar *end) {
    static const char ampersand[] = "&#38;";
    const ptrdiff_t length = sizeof ampersand - 1;
    while (value < end) {
        *copy++ = (char)*value;
        bool escaped =
            *value == '&' && end - value >= length && !memcmp(value, ampersand, (size_t)length);
        value += escaped ? length : 1;
    }
    *copy++ = '\0';
    return copy;
}

static bool copy_attributes(struct xml_reader *reader, const xmlChar **fields, int count) {
    if (count > MOST_XML_ATTRIBUTES)
        return fail_crowded_tag(reader);
    size_t bytes = 0;
    for (int i = 0; i < count * ATTRIBUTE_FIELDS; i += ATTRIBUTE_FIELDS)
        bytes += (size_t)(fields[i + VALUE_END] - fields[i + VALUE]) + 1;
    if (!RESERVE(reader->ctx, reader->values, reader->value_room, bytes))
        return false;
    char *copy = reader->values;
    reader->tag.attribute_count = 0;
    for (int i = 0; i < count * ATTRIBUTE_FIELDS; i += ATTRIBUTE_FIELDS)
        if (!fields[i + PREFIX]) {
            reader->tag.attributes[reader->tag.attribute_count++] =
                (struct xml_attribute){(const char *)fields[i + NAME], copy};
            copy = copy_value(copy, fields[i + VALUE], fields[i + VALUE_END]);
        }
    return true;
}

static void on_start(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
    (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted_count;
    struct xml_reader *reader = user;
    reader->tag.name = (const char *)name;
    reader->tag.prefixed = prefix != NULL;
    reader->tag.line = (int)here(reader).line;
    if (++reader->depth > MOST_XML_DEPTH)
        fail_at(reader->ctx, here(reader),
                "elements are nested more than %d deep; flatten the groups", MOST_XML_DEPTH);
    stop_unless(reader, keep_going(reader->ctx) &&
                            copy_attributes(reader, attributes, attribute_count) &&
                            reader->handler->start(reader->user, &reader->tag));
}

static void on_end(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)name, (void)prefix, (void)uri;
    struct xml_reader *reader = user;
    reader->depth--;
    stop_unless(reader, keep_going(reader->ctx) && reader->handler->end(reader->user));
}

/* The parser must not be stopped in the middle of text; the next tag or read does that. */
static void on_text(void *user, const xmlChar *text, int length) {
    struct xml_reader *reader = user;
    if (keep_going(reader->ctx))
        reader->handler->text(reader->user, (struct span){(const char *)text, (size_t)length});
}

// NOLINTBEGIN(readability-non-const-parameter): libxml2 fixes the signature
static void on_entity(void *user, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
    (void)type, (void)public_id, (void)system_id, (void)content;
    struct xml_reader *reader = user;
    stop_unless(reader, fail_at(reader->ctx, here(reader),
                                "the file declares the entity '%s', and entities are never "
                                "expanded; write its text in place and remove the declaration",
                                (const char *)name));
}
// NOLINTEND(readability-non-const-parameter)

static bool is_encoding_error(const parser_error *error) {
    return error->domain == XML_FROM_I18N || error->code == XML_ERR_INVALID_ENCODING ||
           (error->code == XML_ERR_INVALID_CHAR && strstr(error->message, "UTF-8"));
}

static const char *remedy(const parser_error *error) {
    if (is_encoding_error(error) || error->code == XML_ERR_UNSUPPORTED_ENCODING)
        return "save the file as UTF-8, or name its encoding in the first line, as in "
               "<?xml version=\"1.0\" encoding=\"windows-1252\"?>";
    if (error->code == XML_ERR_UNDECLARED_ENTITY || error->code == XML_WAR_UNDECLARED_ENTITY ||
        error->code == XML_ERR_ENTITYREF_SEMICOL_MISSING || strstr(error->message, "EntityRef"))
        return "write the character itself, and & as &amp;";
    if (error->code == XML_ERR_TAG_NOT_FINISHED)
        return "the file seems to be cut short";
    return "correct it, or export the file again";
}

/* Slips in namespaces do no harm, but libxml2 would also go on without an unknown entity's text. */
static void on_error(void *user, parser_error *error) {
    struct xml_reader *reader = user;
    if (error->code == XML_ERR_NO_MEMORY || !error->message) {
        fail_memory(reader->ctx);
        return;
    }
    if (error->level != XML_ERR_FATAL && error->code != XML_WAR_UNDECLARED_ENTITY)
        return;
    /* Bytes are converted ahead of the parser, whose line is then not that of the fault. */
    bool ahead = error->domain == XML_FROM_I18N;
    size_t length = utf8_length(error->message, strcspn(error->message, "\n"));
    fail_at(reader->ctx, ahead ? (struct origin){.file = reader->file} : here(reader),
            "malformed XML (%.*s); %s", (int)length, error->message, remedy(error));
}

static void ignore_message(void *user, const char *format, ...) { (void)user, (void)format; }

/* Before 2.12, libxml2 compares all pairs of a tag's attributes, so a flood of them must end before
 * the tag does. */
static bool tag_is_flooded(const xmlParserCtxt *parser) {
#if LIBXML_VERSION >= 21200
    (void)parser;
    return false;
#else
    enum { SLACK = 4 };
    return parser && (parser->maxatts > SLACK * ATTRIBUTE_FIELDS * MOST_XML_ATTRIBUTES ||
                      parser->nsNr > SLACK * MOST_XML_ATTRIBUTES);
#endif
}

static int on_read(void *user, char *buffer, int room) {
    struct xml_reader *reader = user;
    if (tag_is_flooded(reader->parser))
        fail_crowded_tag(reader);
    size_t length = reader->head_length - reader->head_used;
    if (length == 0)
        return input_read(reader->ctx, reader->input, buffer, (size_t)room, &length) ? (int)length
                                                                                     : -1;
    if (length > (size_t)room)
        length = (size_t)room;
    memcpy(buffer, reader->head + reader->head_used, length);
    reader->head_used += length;
    return (int)length;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Editors keep the declared encoding when they save in another, so trust the bytes over it: a
 * byte-order mark, or a declaration of UTF-16 that is itself written in single bytes. */
static bool declaration_misleads(const char *head) {
    if (starts_with(head, "\xEF\xBB\xBF") || starts_with(head, "\xFF\xFE") ||
        starts_with(head, "\xFE\xFF"))
        return true;
    const char *end = starts_with(head, "<?xml") ? strstr(head, "?>") : NULL;
    for (const char *at = head; end && at < end; at++)
        if (strncasecmp(at, "utf-16", strlen("utf-16")) == 0)
            return true;
    return false;
}

/* By its byte-order mark, or its first '<'. */
static bool is_utf32(const struct xml_reader *reader) {
    static const char starts[][4] = {"\xFF\xFE\0\0", "\0\0\xFE\xFF", "<\0\0\0", "\0\0\0<"};
    for (size_t i = 0; i < COUNT_OF(starts) && reader->head_length >= sizeof *starts; i++)
        if (memcmp(reader->head, starts[i], sizeof *starts) == 0)
            return true;
    return false;
}

/* XML allows nothing before its declaration, but pasted text often starts with a blank line. */
static bool read_head(struct xml_reader *reader) {
    if (!input_read(reader->ctx, reader->input, reader->head, sizeof reader->head - 1,
                    &reader->head_length))
        return false;
    if (is_utf32(reader))
        return fail_at(reader->ctx, (struct origin){.file = reader->file},
                       "the file is in UTF-32; save it as UTF-8 or UTF-16");
    size_t blank = strspn(reader->head, " \t\r\n");
    if (blank == reader->head_length && blank < sizeof reader->head - 1)
        return fail_at(reader->ctx, (struct origin){.file = reader->file},
                       "the file is empty; export it again");
    if (reader->head[blank] == '<')
        for (; reader->head_used < blank; reader->head_used++)
            reader->skipped_lines += reader->head[reader->head_used] == '\n';
    return true;
}

static bool run_parser(struct xml_reader *reader) {
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .characters = on_text,
                            .ignorableWhitespace = on_text,
                            .cdataBlock = on_text,
                            .entityDecl = on_entity,
                            .serror = on_error};
    int options = XML_PARSE_NONET;
    if (declaration_misleads(reader->head + reader->head_used))
        options |= XML_PARSE_IGNORE_ENC;
    reader->parser =
        xmlCreateIOParserCtxt(&events, reader, on_read, NULL, reader, XML_CHAR_ENCODING_NONE);
    if (!reader->parser)
        return fail_memory(reader->ctx);
    xmlCtxtUseOptions(reader->parser, options);
    if (xmlParseDocument(reader->parser) != 0 || reader->depth != 0)
        fail_at(reader->ctx, here(reader), "malformed XML; correct it, or export the file again");
    xmlFreeDoc(reader->parser->myDoc);
    xmlFreeParserCtxt(reader->parser);
    return keep_going(reader->ctx);
}

/* Errors of decoding bypass the parser's handler for the thread's own, which print by default. */
static bool run_silently(struct xml_reader *reader) {
    struct xml_guard guard = xml_guard_enter(on_error, ignore_message, reader);
    bool parsed = keep_going(reader->ctx) && run_parser(reader);
    xml_guard_leave(guard);
    return parsed;
}

bool xml_parse(buftail_context *ctx, struct input *input, const struct xml_handler *handler,
               void *user) {
    struct xml_reader reader = {
        .ctx = ctx, .file = input_file(input), .input = input, .handler = handler, .user = user};
    bool parsed = read_head(&reader) && run_silently(&reader);
    free(reader.values);
    return parsed;
}
