/* A column of chances keeps one style. */
#include "reports/write/number_style.h"
#include "tests/support/scratch.h"

#include <stdlib.h>

static void assert_unified(struct scratch *scratch, bool all, const char *const cells[4],
                           const char *const expected[4]) {
    static const struct column columns[] = {
        {"95% interval", COLUMN_NUMBER}, {"Load", COLUMN_NUMBER}, {0}};
    struct report out = {.ctx = scratch->ctx, .all = all};
    struct listing listing = listing_begin(&out, NULL, columns);
    for (int i = 0; i < 4; i++)
        cell(&listing, cells[i]);
    unify_chances(&listing);
    assert_string_equal(listing.cells[0], "95% interval");
    for (int i = 0; i < 4; i++)
        assert_string_equal(listing.cells[2 + i], expected[i]);
    free(listing.cells);
    arena_free(&out.arena);
}

static void mixed_columns_take_one_style(void **state) {
    assert_unified(*state, false, (const char *[]){"11%", "62.5%", "5.1e-05*", "9.0%"},
                   (const char *[]){"11%", "62.5%", "0.0051%*", "9.0%"});
    assert_unified(*state, false, (const char *[]){"8.0e-04..0.12%", "", "2.0e-09*", ""},
                   (const char *[]){"0.080%..0.12%", "", "<0.0001%*", ""});
    assert_unified(*state, true, (const char *[]){"8.0e-04..0.12%", "", "2.0e-09..3.0e-09", "9.0%"},
                   (const char *[]){"8.0e-04..1.2e-03", "", "2.0e-09..3.0e-09", "9.0%"});
    assert_unified(*state, false, (const char *[]){"<1e-12", "62.5%", "2.0e-05", "9.0%"},
                   (const char *[]){"<1e-12", "62.5%", "2.0e-05", "9.0%"});
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(mixed_columns_take_one_style)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
