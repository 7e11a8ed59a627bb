/* The writers that all reports share, each through a result of its own. */
#include "reports/parts/figure.h"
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

static void put_row(struct json row, const char *name, struct figure figure) {
    put_text(row, "name", name);
    put_exponent(row, "unknown", NAN);
    put_number(row, "least", -INFINITY);
    put_count(row, "count", INT64_MAX);
    put_flag(row, "flag", false);
    struct json words = put_list(row, "words"), tail = put_list(row, "tail");
    put_text(words, NULL, "one");
    put_text(words, NULL, "two");
    put_null(tail, NULL);
    put_figure(put_object(tail, NULL), "probability", figure);
}

static void write_rows(struct report *out, const void *data) {
    static const struct csv_column columns[] = {
        {.title = "name"},
        {.title = "unknown"},
        {.title = "least"},
        {.title = "count"},
        {.title = "flag"},
        {.title = "words"},
        {.title = "below_null", .path = "tail.0.low"},
        {.title = "beyond", .path = "tail.2"},
        {.title = "doubts", .path = "", .text = doubts_cell},
        {.title = "doubtful", .path = "tail", .text = doubtful_cell},
        {0}};
    struct csv_table table = csv_table_begin(out, columns);
    add_columns_of(&table, "tail", "tail.1", probability_columns);
    struct figure figure = {
        .value = 0.5, .low = NAN, .high = INFINITY, .doubts = DOUBT_LOW | DOUBT_IMPRECISE};
    for (const char *const *name = data; *name; name++, figure.doubts = 0)
        put_row(next_row(&table), *name, figure);
    csv_table_end(&table);
}

static void free_nothing(void *data) { (void)data; }

static const struct result_kind kind = {
    .command = "test",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_nothing,
    .other_formats =
        (const struct named_format[]){{"prose", write_prose}, {"rows", write_rows}, {0}},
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

#define TITLES                                                                                  \
    "name,unknown,least,count,flag,words,below_null,beyond,doubts,doubtful,tail,tail_low,tail_" \
    "high\n"
#define SAME_CELLS ",,-inf,9223372036854775807,false,one two,,,"

static void csv_rows_come_from_json_objects(void **state) {
    (void)state;
    assert_written("rows", false, (const char *[]){NULL}, TITLES);
    assert_written("rows", false, (const char *[]){"=a", "b,\xFF", NULL},
                   TITLES "'=a" SAME_CELLS "imprecise low,true,0.5,,inf\n"
                          "\"b," REPLACED "\"" SAME_CELLS ",false,0.5,,inf\n");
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
        cmocka_unit_test(csv_rows_come_from_json_objects),
        cmocka_unit_test(json_drops_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
