#include "support/input.h"
#include "tests/support/scratch.h"

#include <string.h>
#include <unistd.h>

static const char line[] = "0123456789abcdefghijklmnopqrstu\n";
enum { LINE_BYTES = sizeof line - 1, LINES_IN_MEBIBYTE = (1 << 20) / LINE_BYTES };

/* The number of whole lines that were read intact, or -1 after an error. */
static long count_lines(struct scratch *scratch, const char *path, int most_mebibytes) {
    struct input *input = input_open(scratch->ctx, path, most_mebibytes);
    char piece[LINE_BYTES];
    size_t length = 0;
    long count = 0;
    while (input && input_read(scratch->ctx, input, piece, sizeof piece, &length) && length)
        count += length == LINE_BYTES && memcmp(piece, line, LINE_BYTES) == 0;
    input_close(input);
    return keep_going(scratch->ctx) ? count : -1;
}

static void reads_plain_and_gzip_files(void **state) {
    assert_int_equal(count_lines(*state, scratch_file(*state, ""), 1), 0);
    assert_int_equal(count_lines(*state, scratch_file(*state, line), 1), 1);
    assert_int_equal(count_lines(*state, scratch_gzip(*state, line, LINES_IN_MEBIBYTE), 1),
                     LINES_IN_MEBIBYTE);
}

static void reads_standard_input(void **state) {
    assert_non_null(freopen(scratch_gzip(*state, line, 3), "r", stdin));
    assert_int_equal(count_lines(*state, "-", 1), 3);
}

static void reads_joined_gzip_files(void **state) {
    char twice[512];
    FILE *file = fopen(scratch_gzip(*state, line, 3), "rb");
    size_t length = fread(twice, 1, sizeof twice / 2, file);
    fclose(file);
    memcpy(twice + length, twice, length);
    assert_int_equal(count_lines(*state, scratch_bytes(*state, twice, 2 * length), 1), 6);
}

static void assert_refused(struct scratch *scratch, const char *path, int most_mebibytes,
                           const char *reason) {
    scratch_reset(scratch);
    assert_int_equal(count_lines(scratch, path, most_mebibytes), -1);
    assert_contains(buftail_error_message(scratch->ctx), path);
    assert_contains(buftail_error_message(scratch->ctx), reason);
}

static void refuses_files_past_a_limit(void **state) {
    const char *huge = scratch_file(*state, "");
    assert_int_equal(truncate(huge, 1L << 30), 0);
    assert_refused(*state, huge, 1023, "more than 1023 MiB");
    assert_refused(*state, scratch_gzip(*state, line, LINES_IN_MEBIBYTE + 1), 1, "more than 1 MiB");
    assert_refused(*state, scratch_gzip(*state, line, 5 * LINES_IN_MEBIBYTE), 1000, "gunzip");
}

static void refuses_what_cannot_be_read(void **state) {
    const char *path = scratch_gzip(*state, line, 1000);
    assert_int_equal(truncate(path, 60), 0);
    assert_refused(*state, path, 1, "cut short");
    assert_int_equal(unlink(path), 0);
    assert_refused(*state, path, 1, "cannot open");
    assert_refused(*state, ".", 1, "cannot read");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(reads_plain_and_gzip_files),  scratch_test(reads_standard_input),
        scratch_test(reads_joined_gzip_files),     scratch_test(refuses_files_past_a_limit),
        scratch_test(refuses_what_cannot_be_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
