/* A JSON file, value by value, so that only one of its many records is in memory at a time.
 * Python's NaN is read as null, and its Infinity as a string. */
#ifndef SUPPORT_JSON_STREAM_H
#define SUPPORT_JSON_STREAM_H

#include "support/input.h"

#include <jansson.h>

struct json_stream;

/* Borrows the input. The encoding may be NULL. */
struct json_stream *json_stream_open(buftail_context *ctx, struct input *input,
                                     const char *encoding);
void json_stream_close(struct json_stream *stream);

/* The next byte that is no space; 0 at the end or after an error. */
char json_stream_peek(struct json_stream *stream);

/* Passes that byte if it is this one. */
bool json_stream_skip(struct json_stream *stream, char sign);

/* Where the stream stands. */
struct origin json_stream_origin(const struct json_stream *stream);

/* The next value, for json_decref. NULL, with an error, if it is malformed. */
json_t *json_stream_take(struct json_stream *stream);

/* The same for a record that starts a line or is on one. If it is malformed or cut short, this is
 * NULL without an error, and the stream moves on to the next. All numbers are reals. */
json_t *json_stream_take_record(struct json_stream *stream);

#endif
