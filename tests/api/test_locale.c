/* A host program's locale changes nothing that the library reads or writes. */
#include "tests/cli/program.h"

#include <locale.h>
#include <stdlib.h>

static char *report_in(const char *format) {
    buftail_context *ctx = buftail_context_new();
    assert_true(buftail_option_set(ctx, "traffic", "shouted.csv"));
    assert_true(buftail_option_set(ctx, "scale", "LITTLE=1.5"));
    assert_true(buftail_option_set(ctx, "min-exponent", "0.25"));
    buftail_model *model = buftail_model_read(ctx, "net.graphml");
    assert_succeeds(ctx, model);
    buftail_result *result = buftail_whatif(ctx, model);
    char *text = result_text(ctx, result, format);
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return text;
}

static void reports_are_the_same_with_decimal_commas(void **state) {
    (void)state;
    static const char *const formats[] = {"table", "json", "csv", "graphml", "html"};
    write_scratch_file("shouted.csv", "ID,ROUTE,RATE (BIT/S),LOAD,BETA\n"
                                      "little,A>B,4.5,2.25,0.35\nmüde,B,1,2.5,INF\n");
    char *plain[COUNT_OF(formats)];
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        plain[i] = report_in(formats[i]);
    adopt_turkish_locale();
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        char *local = report_in(formats[i]);
        assert_string_equal(local, plain[i]);
        assert_string_equal(localeconv()->decimal_point, ",");
        free(plain[i]);
        free(local);
    }
    setlocale(LC_ALL, "C");
}

int main(void) {
    const struct CMUnitTest tests[] = {script_test(reports_are_the_same_with_decimal_commas)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
