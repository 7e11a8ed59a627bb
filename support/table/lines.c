#include "support/table/lines.h"

#include "support/memory.h"
#include "support/table/decoder.h"

#include <stdlib.h>
#include <string.h>

static bool read_more(struct lines *lines) {
    if (!lines->keeps && lines->next.offset > 0) {
        lines->length -= lines->next.offset;
        memmove(lines->text, lines->text + lines->next.offset, lines->length + 1);
        lines->next.offset = 0;
    }
    size_t added = 0;
    if (!RESERVE(lines->ctx, lines->text, lines->room, lines->length + DECODED_BYTES + 1))
        return false;
    bool done = decoder_read(lines->decoder, lines->next.line, lines->text + lines->length, &added);
    lines->length += added;
    lines->text[lines->length] = '\0';
    lines->ended = added == 0;
    return done;
}

bool lines_open(buftail_context *ctx, struct input *input, const char *encoding,
                struct lines *lines) {
    *lines = (struct lines){.ctx = ctx, .file = input_file(input), .next.line = 1};
    lines->decoder = decoder_open(ctx, input, encoding);
    return lines->decoder && read_more(lines);
}

void lines_close(struct lines *lines) {
    decoder_close(lines->decoder);
    free(lines->text);
}

bool lines_next(struct lines *lines, struct span *line) {
    struct origin where = {lines->file, lines->next.line};
    for (;;) {
        const char *start = lines->text + lines->next.offset;
        size_t available = lines->length - lines->next.offset;
        size_t length = strcspn(start, "\r\n");
        if (length < available && start[length] == '\0')
            return fail_at(lines->ctx, where,
                           "this is not text, since it holds a zero byte; save the table as CSV");
        if (length > LONGEST_LINE)
            return fail_at(lines->ctx, where,
                           "the line is longer than the limit of 1 MiB; put each row on its own");
        bool may_go_on = length == available || (start[length] == '\r' && length + 1 == available);
        if (!may_go_on || lines->ended) {
            length += start[length] == '\r';
            length += start[length] == '\n';
            *line = (struct span){start, length};
            lines->next.offset += length;
            lines->next.line += length > 0;
            return length > 0;
        }
        if (!read_more(lines))
            return false;
    }
}
