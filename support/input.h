/* The bytes of a file or of standard input, piece by piece, with gzip undone. */
#ifndef SUPPORT_INPUT_H
#define SUPPORT_INPUT_H

#include "support/context.h"
#include "support/words.h"

struct input;

/* The file's name in messages: the path itself, or a constant for "-". */
const char *input_name(const char *path);

/* "-" is standard input. The path must outlive the input. Reading fails once the file passes
 * `most_mebibytes` after decompression, or expands far more than real data do. */
struct input *input_open(buftail_context *ctx, const char *path, int most_mebibytes);
void input_close(struct input *input);

/* input_name of its path. */
const char *input_file(const struct input *input);

/* The first 64 KiB or so, followed by a zero, to tell the format by. Call it before any reading,
 * which still starts at the first byte. */
bool input_head(buftail_context *ctx, struct input *input, struct span *head);

/* Fills the buffer, except at the end of the file; *length is 0 past the end. Polls keep_going. */
bool input_read(buftail_context *ctx, struct input *input, char *buffer, size_t room,
                size_t *length);

#endif
