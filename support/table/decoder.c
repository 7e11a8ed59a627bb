#include "support/table/decoder.h"

#include "support/memory.h"
#include "support/words.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { RAW_BYTES = DECODED_BYTES / 4 };

struct decoder {
    buftail_context *ctx;
    struct input *input;
    const char *file;
    const char *encoding; /* NULL while everything has been ASCII */
    bool converts;
    iconv_t converter;
    size_t pending; /* raw bytes not yet decoded */
    char raw[RAW_BYTES];
};

static bool refill(struct decoder *decoder) {
    size_t added = 0;
    bool done = input_read(decoder->ctx, decoder->input, decoder->raw + decoder->pending,
                           RAW_BYTES - decoder->pending, &added);
    decoder->pending += added;
    return done;
}

static void consume(struct decoder *decoder, size_t count) {
    decoder->pending -= count;
    memmove(decoder->raw, decoder->raw + count, decoder->pending);
}

static bool use_encoding(struct decoder *decoder, const char *encoding) {
    decoder->encoding = encoding;
    if (span_is(span_of(encoding), "utf-8|utf8"))
        return true;
    decoder->converter = iconv_open("UTF-8", encoding);
    decoder->converts = (intptr_t)decoder->converter != -1;
    if (!decoder->converts && errno != EINVAL)
        return fail_memory(decoder->ctx);
    return decoder->converts ||
           fail(decoder->ctx, BUFTAIL_BAD_USAGE,
                "--encoding '%s': no such encoding; `iconv -l` lists the names", encoding);
}

static bool starts_with(const struct decoder *decoder, const char *bytes, size_t length) {
    return decoder->pending >= length && memcmp(decoder->raw, bytes, length) == 0;
}

/* Tables are mostly ASCII, so in UTF-16 most bytes on one side are 0. */
static const char *unmarked_utf16(const struct decoder *decoder) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < decoder->pending; i++)
        zeros[i % 2] += decoder->raw[i] == 0;
    bool little = zeros[1] > decoder->pending / 4;
    bool big = zeros[0] > decoder->pending / 4;
    if (little == big)
        return NULL;
    return little ? "UTF-16LE" : "UTF-16BE";
}

static bool detect_encoding(struct decoder *decoder, const char *given) {
    static const struct {
        const char *bytes;
        size_t length;
        const char *encoding;
    } marks[] = {{"\xEF\xBB\xBF", 3, "UTF-8"},
                 {"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    if (starts_with(decoder, "PK\3\4", 4) || starts_with(decoder, "\xD0\xCF\x11\xE0", 4))
        return fail_at(decoder->ctx, (struct origin){.file = decoder->file},
                       "this is a workbook or a zip archive; save the sheet as CSV");
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (starts_with(decoder, marks[i].bytes, marks[i].length)) {
            consume(decoder, marks[i].length);
            return use_encoding(decoder, marks[i].encoding);
        }
    }
    const char *encoding = unmarked_utf16(decoder);
    if (!encoding)
        encoding = given;
    return !encoding || use_encoding(decoder, encoding);
}

struct decoder *decoder_open(buftail_context *ctx, struct input *input, const char *encoding) {
    struct decoder *decoder = allocate(ctx, 1, sizeof *decoder);
    if (!decoder)
        return NULL;
    decoder->ctx = ctx;
    decoder->file = input_file(input);
    decoder->input = input;
    if (refill(decoder) && detect_encoding(decoder, encoding))
        return decoder;
    decoder_close(decoder);
    return NULL;
}

void decoder_close(struct decoder *decoder) {
    if (!decoder)
        return;
    if (decoder->converts)
        iconv_close(decoder->converter);
    free(decoder);
}

/* Decodes up to a bad or unfinished character, and returns the length of the text. */
static size_t decode(struct decoder *decoder, char *text) {
    if (decoder->converts) {
        char *from = decoder->raw;
        size_t left = decoder->pending, room = DECODED_BYTES;
        iconv(decoder->converter, &from, &left, &text, &room);
        consume(decoder, decoder->pending - left);
        return DECODED_BYTES - room;
    }
    size_t ascii = ascii_length(decoder->raw, decoder->pending);
    size_t length = ascii + utf8_length(decoder->raw + ascii, decoder->pending - ascii);
    if (length > ascii && !decoder->encoding)
        decoder->encoding = "UTF-8";
    memcpy(text, decoder->raw, length);
    consume(decoder, length);
    return length;
}

bool decoder_read(struct decoder *decoder, long line, char *text, size_t *length) {
    if (!refill(decoder))
        return false;
    *length = decode(decoder, text);
    if (*length > 0 || decoder->pending == 0)
        return true;
    struct origin where = {decoder->file, line};
    if (decoder->encoding)
        return fail_at(decoder->ctx, where,
                       "the byte 0x%02X is not valid %s; save the file as UTF-8, or name its "
                       "encoding with --encoding",
                       (unsigned char)decoder->raw[0], decoder->encoding);
    warn_at(decoder->ctx, where,
            "the text is not UTF-8 and is read as Windows-1252; if names look wrong, give "
            "--encoding");
    return use_encoding(decoder, "Windows-1252") && decoder_read(decoder, line, text, length);
}
