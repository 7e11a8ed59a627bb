/* Turns a file into UTF-8. The encoding comes from a byte-order mark, the pattern of UTF-16 or the
 * caller. Otherwise it is UTF-8, or with a warning Windows-1252. */
#ifndef SUPPORT_TABLE_DECODER_H
#define SUPPORT_TABLE_DECODER_H

#include "support/input.h"

enum { DECODED_BYTES = 1 << 18 };

struct decoder;

/* Borrows the input. The encoding may be NULL. */
struct decoder *decoder_open(buftail_context *ctx, struct input *input, const char *encoding);
void decoder_close(struct decoder *decoder);

/* Writes up to DECODED_BYTES; *length is 0 at the end. The text before a bad byte is delivered
 * first, so that the caller can give its line for the error. */
bool decoder_read(struct decoder *decoder, long line, char *text, size_t *length);

#endif
