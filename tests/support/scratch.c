#include "tests/support/scratch.h"

#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

static void collect(void *user, const char *message) {
    struct scratch *scratch = user;
    size_t used = strlen(scratch->warnings);
    snprintf(scratch->warnings + used, sizeof scratch->warnings - used, "%s\n", message);
}

int scratch_set_up(void **state) {
    struct scratch *scratch = *state = calloc(1, sizeof *scratch);
    if (!scratch)
        return -1;
    scratch->ctx = buftail_context_new();
    buftail_on_warning(scratch->ctx, collect, scratch);
    return 0;
}

int scratch_tear_down(void **state) {
    struct scratch *scratch = *state;
    for (int i = 0; i < scratch->path_count; i++)
        unlink(scratch->paths[i]);
    buftail_context_free(scratch->ctx);
    free(scratch);
    return 0;
}

void scratch_reset(struct scratch *scratch) {
    context_leave(context_enter(scratch->ctx));
    scratch->warnings[0] = '\0';
}

const char *scratch_bytes(struct scratch *scratch, const void *bytes, size_t length) {
    assert_true(scratch->path_count < MOST_SCRATCH_FILES);
    char *path = scratch->paths[scratch->path_count++];
    const char *folder = getenv("TMPDIR");
    snprintf(path, sizeof *scratch->paths, "%s/buftail-XXXXXX", folder ? folder : "/tmp");
    int descriptor = mkstemp(path);
    assert_int_equal(write(descriptor, bytes, length), length);
    assert_int_equal(close(descriptor), 0);
    return path;
}

const char *scratch_file(struct scratch *scratch, const char *text) {
    return scratch_bytes(scratch, text, strlen(text));
}

const char *scratch_encoded(struct scratch *scratch, const char *text, const char *encoding) {
    size_t left = strlen(text), room = 4 * left + 4;
    char *bytes = allocate(scratch->ctx, room, 1), *end = bytes, *from = (char *)text;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &end, &room), 0);
    iconv_close(converter);
    const char *path = scratch_bytes(scratch, bytes, (size_t)(end - bytes));
    free(bytes);
    return path;
}

const char *scratch_gzip(struct scratch *scratch, const char *text, size_t repeats) {
    const char *path = scratch_file(scratch, "");
    gzFile file = gzopen(path, "wb");
    for (size_t i = 0; i < repeats; i++)
        assert_true(gzputs(file, text) > 0);
    assert_int_equal(gzclose(file), Z_OK);
    return path;
}

void assert_contains(const char *text, const char *part) {
    if (!text || !strstr(text, part))
        fail_msg("'%s' lacks '%s'", text ? text : "(nothing)", part);
}

void assert_near(double value, double expected, double tolerance) {
    bool same = value == expected || (isnan(value) && isnan(expected));
    if (!same && !(fabs(value / expected - 1) <= tolerance))
        fail_msg("%.17g is not within %g of %.17g", value, tolerance, expected);
}
