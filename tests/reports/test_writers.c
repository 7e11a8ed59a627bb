/* The writers that all reports share, each through a result of its own. */
#include "reports/result.h"
#include "reports/write/csv.h"
#include "reports/write/text.h"
#include "tests/api/fixtures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TEN "0123456789"
#define SIXTY TEN TEN TEN TEN TEN TEN
#define REPLACED "\xEF\xBF\xBD"

/* The data are names, up to a NULL. */
static void write_table(struct report *out, const void *data) {
    static const struct column columns[] = {
        {"Name", COLUMN_NAME}, {"Unused", COLUMN_TEXT}, {"N", COLUMN_NUMBER}, {0}};
    const char *const *names = data;
    int count = 0;
    while (names[count])
        count++;
    struct listing listing = listing_begin(out, NULL, columns);
    for (int i = 0; i < listing_rows(&listing, count, 3); i++) {
        cell(&listing, names[i]);
        cell(&listing, "");
        cell(&listing, number_text(out, 5 * (i + 1)));
    }
    listing_end(&listing);
}

static void write_prose(struct report *out, const void *data) {
    const char *const *names = data;
    paragraph(out, "%s", names[0]);
    bullet(out, "%s", names[0]);
    paragraph(out, "%s, %s", counted(out, 1, "class"), counted(out, 1002003, "class"));
}

static void write_csv(struct report *out, const void *data) {
    for (const char *const *name = data; *name; name++)
        csv_text(out, *name);
    csv_end_row(out);
    csv_number(out, 3 * 0.3);
    csv_number(out, NAN);
    csv_number(out, INFINITY);
    csv_number(out, -1);
    csv_end_row(out);
}

static void write_json(struct json root, const void *data) {
    const char *const *names = data;
    put_text(root, names[0], names[0]);
    put_number(root, "infinite", INFINITY);
    put_number(root, "sum", 3 * 0.3);
}

static void free_nothing(void *data) { (void)data; }

static const struct result_kind kind = {
    .command = "test",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_nothing,
    .other_formats = (const struct named_format[]){{"prose", write_prose}, {0}},
};

static void assert_written(const char *format, bool all, const char **names, const char *expected) {
    buftail_context *ctx = buftail_context_new();
    assert_succeeds(ctx, !all || buftail_option_set(ctx, "all", NULL));
    buftail_result *result = result_new(ctx, &kind, names);
    char *text = result_text(ctx, result, format);
    assert_string_equal(text, expected);
    free(text);
    buftail_result_free(result);
    buftail_context_free(ctx);
}

static void columns_align_by_width_on_screen(void **state) {
    (void)state;
    assert_written("table", false, (const char *[]){"Zürich", "東京", "e\xCC\x81", NULL},
                   "  Name     N\n"
                   "  Zürich   5\n"
                   "  東京    10\n"
                   "  e\xCC\x81       15\n");
}

static void control_characters_do_not_reach_the_terminal(void **state) {
    (void)state;
    assert_written("table", false, (const char *[]){"\x1B[2J\n\xC2\x9B\xFF\xE2\x80\xA8", NULL},
                   "  Name      N\n"
                   "  " REPLACED "[2J" REPLACED REPLACED REPLACED REPLACED "  5\n");
}

static void long_listings_are_cut_unless_all_is_asked_for(void **state) {
    (void)state;
    const char *names[] = {"a", "b", "c", "d", "e", NULL};
    assert_written("table", false, names,
                   "  Name   N\n  a      5\n  b     10\n  c     15\n"
                   "  ... and 2 more rows (--all shows them)\n");
    assert_written("table", true, names,
                   "  Name   N\n  a      5\n  b     10\n  c     15\n  d     20\n  e     25\n");
}

static void long_names_lose_their_middle_or_wrap(void **state) {
    (void)state;
    const char *names[] = {SIXTY ">" SIXTY, NULL};
    char expected[400];
    snprintf(expected, sizeof expected, "  %-95s  N\n  %.46s...%s  5\n", "Name", names[0],
             names[0] + 121 - 46);
    assert_written("table", false, names, expected);
    snprintf(expected, sizeof expected, "  %-95s  N\n  %.95s  5\n  %s\n", "Name", names[0],
             names[0] + 95);
    assert_written("table", true, names, expected);
}

static void paragraphs_wrap_at_spaces(void **state) {
    (void)state;
    assert_written("prose", false, (const char *[]){SIXTY " " SIXTY},
                   SIXTY "\n" SIXTY "\n  - " SIXTY "\n    " SIXTY
                         "\n\n1 class, 1,002,003 classes\n");
}

static void csv_cells_are_quoted_and_guarded(void **state) {
    (void)state;
    assert_written("csv", false,
                   (const char *[]){"plain", "a,\"b\"", "=cmd()", "x;=1", "", "# x", NULL},
                   "plain,\"a,\"\"b\"\"\",'=cmd(),\"x;=1\",,\"# x\"\n0.9,,inf,-1\n");
}

static void json_drops_nothing(void **state) {
    (void)state;
    assert_written("json", false, (const char *[]){"\xC0\x80\x1B"},
                   "{\n  \"schema\": 1,\n  \"command\": \"test\",\n"
                   "  \"" REPLACED REPLACED "\\u001B\": \"" REPLACED REPLACED "\\u001B\",\n"
                   "  \"infinite\": null,\n  \"sum\": 0.9\n}\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_align_by_width_on_screen),
        cmocka_unit_test(control_characters_do_not_reach_the_terminal),
        cmocka_unit_test(long_listings_are_cut_unless_all_is_asked_for),
        cmocka_unit_test(long_names_lose_their_middle_or_wrap),
        cmocka_unit_test(paragraphs_wrap_at_spaces),
        cmocka_unit_test(csv_cells_are_quoted_and_guarded),
        cmocka_unit_test(json_drops_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
