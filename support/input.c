#include "support/input.h"

#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* Real tables and GraphML shrink by up to about 50 times, and gzip's own limit is 1,032. */
enum { MEBIBYTE = 1 << 20, MOST_EXPANSION = 200, ALWAYS_ALLOWED = 4 * MEBIBYTE };
enum { PIECE_BYTES = 1 << 16, GZIP_FORMAT = 16 + MAX_WBITS };

struct input {
    struct origin where;
    const struct memory_file *memory; /* or NULL */
    int descriptor, most_mebibytes;
    bool owns_descriptor, compressed, inside_member;
    int64_t bytes_in, bytes_out;
    z_stream stream; /* next_in and avail_in serve plain files too */
    unsigned char piece[PIECE_BYTES];
    char head[PIECE_BYTES + 1];
    size_t head_length, head_used;
};

const char *input_name(const char *path) { return strcmp(path, "-") ? path : "standard input"; }

const char *input_file(const struct input *input) { return input->where.file; }

static bool fail_system(buftail_context *ctx, const struct input *input, const char *action) {
    char reason[128] = "";
    strerror_r(errno, reason, sizeof reason);
    context_record(ctx, BUFTAIL_IO_ERROR, input->where, "cannot %s the file: %s", action, reason);
    return false;
}

static size_t copy_piece(struct input *input) {
    size_t left = input->memory->length - (size_t)input->bytes_in;
    size_t count = left < PIECE_BYTES ? left : PIECE_BYTES;
    memcpy(input->piece, input->memory->bytes + input->bytes_in, count);
    return count;
}

/* Fills the piece, except at the end of the file. */
static bool read_piece(buftail_context *ctx, struct input *input) {
    size_t filled = input->memory ? copy_piece(input) : 0;
    while (!input->memory && filled < PIECE_BYTES && keep_going(ctx)) {
        ssize_t count = read(input->descriptor, input->piece + filled, PIECE_BYTES - filled);
        if (count == 0)
            break;
        if (count > 0)
            filled += (size_t)count;
        else if (errno != EINTR)
            return fail_system(ctx, input, "read");
    }
    input->stream.next_in = input->piece;
    input->stream.avail_in = (uInt)filled;
    input->bytes_in += (int64_t)filled;
    return keep_going(ctx);
}

static bool size_allowed(buftail_context *ctx, const struct input *input, int64_t bytes) {
    return bytes <= (int64_t)input->most_mebibytes * MEBIBYTE ||
           fail_at(ctx, input->where,
                   "the file holds more than %d MiB, the limit for its kind; remove what is not "
                   "needed, or split it",
                   input->most_mebibytes);
}

static bool start(buftail_context *ctx, struct input *input) {
    if (!input->memory && input->descriptor < 0)
        return fail_system(ctx, input, "open");
    struct stat status;
    if (!input->memory && fstat(input->descriptor, &status) == 0 &&
        !size_allowed(ctx, input, status.st_size))
        return false;
    if (!read_piece(ctx, input))
        return false;
    if (input->stream.avail_in < 2 || input->piece[0] != 0x1F || input->piece[1] != 0x8B)
        return true;
    input->compressed = inflateInit2(&input->stream, GZIP_FORMAT) == Z_OK;
    return input->compressed || fail_memory(ctx);
}

struct input *input_open(buftail_context *ctx, const char *path, int most_mebibytes) {
    struct input *input = allocate(ctx, 1, sizeof *input);
    if (!input)
        return NULL;
    input->where.file = input_name(path);
    input->most_mebibytes = most_mebibytes;
    input->memory = context_memory_file(ctx, path);
    input->owns_descriptor = !input->memory && strcmp(path, "-") != 0;
    input->descriptor = input->owns_descriptor ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (start(ctx, input))
        return input;
    input_close(input);
    return NULL;
}

void input_close(struct input *input) {
    if (!input)
        return;
    if (input->compressed)
        inflateEnd(&input->stream);
    if (input->owns_descriptor && input->descriptor >= 0)
        close(input->descriptor);
    free(input);
}

static void copy_plain(z_stream *stream) {
    uInt count = stream->avail_in < stream->avail_out ? stream->avail_in : stream->avail_out;
    memcpy(stream->next_out, stream->next_in, count);
    stream->next_in += count;
    stream->avail_in -= count;
    stream->next_out += count;
    stream->avail_out -= count;
}

/* A gzip file may hold several members in a row, and zeros after them, as tapes pad it. */
static bool expand(buftail_context *ctx, struct input *input) {
    z_stream *stream = &input->stream;
    if (!input->inside_member && *stream->next_in == 0) {
        for (; stream->avail_in > 0 && *stream->next_in == 0; stream->avail_in--)
            stream->next_in++;
        return true;
    }
    int status = inflate(&input->stream, Z_NO_FLUSH);
    input->inside_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END)
        status = inflateReset(&input->stream);
    if (status == Z_MEM_ERROR)
        return fail_memory(ctx);
    return status == Z_OK || fail_at(ctx, input->where,
                                     "the gzip data are damaged or cut short; copy the file again");
}

static bool within_limits(buftail_context *ctx, const struct input *input) {
    if (!size_allowed(ctx, input, input->bytes_out))
        return false;
    int64_t used = input->bytes_in - input->stream.avail_in;
    if (input->bytes_out > ALWAYS_ALLOWED && input->bytes_out > MOST_EXPANSION * used)
        return fail_at(ctx, input->where,
                       "the gzip data expand more than %d times, which is the limit; if the file "
                       "is sound, unpack it with gunzip first",
                       MOST_EXPANSION);
    return true;
}

static bool read_fresh(buftail_context *ctx, struct input *input, char *buffer, size_t room,
                       size_t *length) {
    z_stream *stream = &input->stream;
    stream->next_out = (Bytef *)buffer;
    stream->avail_out = room < UINT_MAX ? (uInt)room : UINT_MAX;
    *length = 0;
    while (stream->avail_out > 0) {
        bool more_to_read = stream->next_in == input->piece + PIECE_BYTES;
        if (more_to_read && !read_piece(ctx, input))
            return false;
        if (stream->avail_in == 0 && !input->inside_member)
            break;
        if (!input->compressed)
            copy_plain(stream);
        else if (!expand(ctx, input))
            return false;
    }
    *length = (size_t)((char *)stream->next_out - buffer);
    input->bytes_out += (int64_t)*length;
    return keep_going(ctx) && within_limits(ctx, input);
}

bool input_head(buftail_context *ctx, struct input *input, struct span *head) {
    bool read = input->head_length > 0 ||
                read_fresh(ctx, input, input->head, PIECE_BYTES, &input->head_length);
    *head = (struct span){input->head, input->head_length};
    return read;
}

bool input_read(buftail_context *ctx, struct input *input, char *buffer, size_t room,
                size_t *length) {
    size_t waiting = input->head_length - input->head_used;
    size_t taken = waiting < room ? waiting : room;
    memcpy(buffer, input->head + input->head_used, taken);
    input->head_used += taken;
    bool read = read_fresh(ctx, input, buffer + taken, room - taken, length);
    *length += taken;
    return read;
}
