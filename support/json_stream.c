#include "support/json_stream.h"

#include "support/memory.h"
#include "support/table/decoder.h"
#include "support/table/lines.h"

#include <stdlib.h>
#include <string.h>

struct json_stream {
    buftail_context *ctx;
    struct decoder *decoder;
    struct origin where;
    char *value; /* the text of the value being taken */
    size_t value_length, value_room;
    size_t at, length;
    bool ended;
    char text[DECODED_BYTES];
};

struct json_stream *json_stream_open(buftail_context *ctx, struct input *input,
                                     const char *encoding) {
    struct json_stream *stream = allocate(ctx, 1, sizeof *stream);
    if (!stream)
        return NULL;
    stream->ctx = ctx;
    stream->where = (struct origin){input_file(input), 1};
    stream->decoder = decoder_open(ctx, input, encoding);
    if (stream->decoder)
        return stream;
    free(stream);
    return NULL;
}

void json_stream_close(struct json_stream *stream) {
    if (!stream)
        return;
    decoder_close(stream->decoder);
    free(stream->value);
    free(stream);
}

struct origin json_stream_origin(const struct json_stream *stream) {
    return stream->where;
}

static bool has_more(struct json_stream *stream) {
    if (stream->at == stream->length && !stream->ended) {
        stream->at = stream->length = 0;
        stream->ended =
            !decoder_read(stream->decoder, stream->where.line, stream->text, &stream->length) ||
            stream->length == 0;
    }
    return !stream->ended;
}

static void advance(struct json_stream *stream) {
    stream->where.line += stream->text[stream->at++] == '\n';
}

static bool is_blank(char c) { return (unsigned char)c <= ' '; }

char json_stream_peek(struct json_stream *stream) {
    for (; has_more(stream); advance(stream))
        if (!is_blank(stream->text[stream->at]))
            return stream->text[stream->at];
    return '\0';
}

bool json_stream_skip(struct json_stream *stream, char sign) {
    bool found = json_stream_peek(stream) == sign;
    if (found)
        advance(stream);
    return found;
}

static bool ends_with(const struct json_stream *stream, const char *word) {
    size_t length = strlen(word);
    return stream->value_length >= length &&
           memcmp(stream->value + stream->value_length - length, word, length) == 0;
}

/* Called after each byte outside strings that could end one of Python's words. */
static void mend_python_word(struct json_stream *stream) {
    static const char *const words[][2] = {
        {"NaN", "null"}, {"-Infinity", "\"-Infinity\""}, {"Infinity", "\"Infinity\""}};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (ends_with(stream, words[i][0])) {
            stream->value_length -= strlen(words[i][0]);
            memcpy(stream->value + stream->value_length, words[i][1], strlen(words[i][1]));
            stream->value_length += strlen(words[i][1]);
            return;
        }
}

struct nesting {
    long depth;
    bool in_string, escaped;
};

/* True if the byte closes the outermost string, list or object. */
static bool closes_value(struct nesting *nesting, char c) {
    if (nesting->in_string) {
        nesting->in_string = nesting->escaped || c != '"';
        nesting->escaped = !nesting->escaped && c == '\\';
        return !nesting->in_string && nesting->depth == 0;
    }
    nesting->in_string = c == '"';
    nesting->depth += c == '{' || c == '[';
    return (c == '}' || c == ']') && --nesting->depth <= 0;
}

/* Copies the text of one value, by its brackets and quotes alone. It takes at least one byte. */
static bool gather(struct json_stream *stream, bool is_record) {
    struct nesting nesting = {.depth = 0};
    stream->value_length = 0;
    for (char previous = '\0'; has_more(stream);) {
        char c = stream->text[stream->at];
        bool after_word = previous && nesting.depth == 0 && !nesting.in_string &&
                          (is_blank(c) || (!is_record && strchr(",:]}", c)));
        if (after_word ||
            (is_record && ((previous == '\n' && c == '{') || stream->value_length > LONGEST_LINE)))
            break;
        if (!RESERVE(stream->ctx, stream->value, stream->value_room, stream->value_length + 4))
            return false;
        stream->value[stream->value_length++] = c;
        advance(stream);
        if (closes_value(&nesting, c))
            break;
        if (!nesting.in_string && (c == 'N' || c == 'y'))
            mend_python_word(stream);
        previous = (char)(c ? c : ' ');
    }
    return keep_going(stream->ctx);
}

static json_t *take(struct json_stream *stream, bool is_record) {
    json_stream_peek(stream);
    struct origin where = stream->where;
    if (!gather(stream, is_record))
        return NULL;
    json_error_t error;
    json_t *value = json_loadb(stream->value ? stream->value : "", stream->value_length,
                               JSON_DECODE_ANY | (is_record ? JSON_DECODE_INT_AS_REAL : 0), &error);
    if (!value && json_error_code(&error) == json_error_out_of_memory)
        fail_memory(stream->ctx);
    where.line += error.line > 1 ? error.line - 1 : 0;
    if (!value && !is_record)
        fail_at(stream->ctx, where, "malformed JSON (%.*s); %s",
                (int)utf8_length(error.text, strlen(error.text)), error.text,
                stream->ended ? "the file seems to be cut short"
                              : "correct it, or export the file again");
    return value;
}

json_t *json_stream_take(struct json_stream *stream) { return take(stream, false); }
json_t *json_stream_take_record(struct json_stream *stream) { return take(stream, true); }
