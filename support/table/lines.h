/* The lines of a text file, whichever of LF, CR LF and CR ends them. */
#ifndef SUPPORT_TABLE_LINES_H
#define SUPPORT_TABLE_LINES_H

#include "support/input.h"

enum { LONGEST_LINE = 1 << 20 };

struct line_position {
    size_t offset;
    long line; /* the number of the line that starts there */
};

struct lines {
    buftail_context *ctx;
    struct decoder *decoder;
    const char *file;
    char *text;
    size_t length, room;
    bool ended;
    bool keeps; /* while set, no text is dropped, and `next` may be put back to an earlier value */
    struct line_position next;
};

/* Borrows the input. The encoding may be NULL. The lines must be closed even if this fails. */
bool lines_open(buftail_context *ctx, struct input *input, const char *encoding,
                struct lines *lines);
void lines_close(struct lines *lines);

/* The next line with its ending, valid until the next call. False at the end or after an error. */
bool lines_next(struct lines *lines, struct span *line);

#endif
