/* From flow records to a file that the analysis reads. */
#include "tests/topology/traffic_files.h"
#include "topology/records/timestamp.h"

#include <math.h>
#include <time.h>

static buftail_result *fit(struct scratch *scratch, const char *path) {
    scratch_reset(scratch);
    buftail_result *result = buftail_fit(scratch->ctx, path);
    assert_succeeds(scratch->ctx, result);
    return result;
}

static const buftail_value *classes_of(struct scratch *scratch, buftail_result *result) {
    return buftail_value_field(buftail_result_value(scratch->ctx, result), "classes");
}

static double number_of(const buftail_value *classes, size_t index, const char *name) {
    return buftail_value_number(buftail_value_field(buftail_value_at(classes, index), name));
}

static const char *text_of(const buftail_value *classes, size_t index, const char *name) {
    return buftail_value_text(buftail_value_field(buftail_value_at(classes, index), name));
}

/* Three flows start over 100 s and carry 8000 bits; two of them send 7200 bits in 6 s. */
static void reads_each_form_of_record(void **state) {
    static const char *const forms[] = {
        "start,duration,bytes\n0,2,300\n50,0,100\n100,4,600\n60,,5\n",
        "Start (ms);End (ms);Size "
        "(kB)\n1700000000000;1700000002000;0,3\n1700000050000;1700000050000;0,1\n1700000100000;"
        "1700000104000;0,6\n",
        "end,duration,bits\n2,00:00:02,2400\n50,0,800\n104,4000 ms,4.8k\n",
        "first seen,last "
        "seen,octets\n2023-12-31T23:59:00Z,2024-01-01T00:59:02+01:00,300\n2023/12/31 "
        "23:59:50,2023/12/31 23:59:50,100\n2024-01-01 00:00:40.000,2024-01-01 00:00:44.000,0.6 k\n",
        "ts,te,td,sa,da,sp,dp,pr,ipkt,ibyt,opkt,obyt\n"
        "2024-03-01 12:00:00,2024-03-01 12:00:02,2.000,192.0.2.1,192.0.2.2,1,80,TCP,3,300,0,0\n"
        "2024-03-01 12:00:50,2024-03-01 12:00:50,0.000,192.0.2.3,192.0.2.2,1,80,TCP,1,100,0,0\n"
        "2024-03-01 12:01:40,2024-03-01 12:01:44,4.000,2001:db8::1,2001:db8::2,1,80,TCP,6,600,0,0\n"
        "Summary\nflows,bytes,packets,avg_bps,avg_pps,avg_bpp\n3,1000,10,80,0,100\n",
    };
    struct scratch *scratch = *state;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        buftail_result *result = fit(scratch, scratch_file(scratch, forms[i]));
        const buftail_value *classes = classes_of(scratch, result);
        assert_int_equal(buftail_value_size(classes), 1);
        assert_near(number_of(classes, 0, "load"), 80, 1e-12);
        assert_near(number_of(classes, 0, "rate"), 1200, 1e-12);
        assert_near(number_of(classes, 0, "duration"), 3, 1e-12);
        assert_string_equal(text_of(classes, 0, "verdict"), "too-few");
        assert_contains(scratch->warnings, "too few records");
        buftail_result_free(result);
    }
    assert_contains(scratch->warnings, "fitted as one class");
}

/* Durations at the quantiles of Pareto laws: web with beta 0.5, bulk with 1, and two of dns. */
static const char *three_classes(struct scratch *scratch) {
    enum { FLOWS = 1000 };
    const char *path = scratch_file(scratch, "");
    FILE *file = fopen(path, "w");
    fputs("class,src,dst,proto,duration,bits\ndns,A,C,udp,1,5\ndns,A,C,udp,1,5\n", file);
    for (int i = 1; i <= FLOWS; i++) {
        double web = pow((FLOWS + 1.0) / i, 1 / 1.5), bulk = sqrt((FLOWS + 1.0) / i);
        fprintf(file, "web,A,B,tcp,%.9f,%.9f\nbulk,B,A,tcp,%.9f,%.9f\n", web, 10 * web, bulk,
                900 * bulk);
    }
    fclose(file);
    return path;
}

static const char *saved_fit(struct scratch *scratch) {
    const char *path = scratch_file(scratch, "");
    buftail_result *result = fit(scratch, three_classes(scratch));
    assert_succeeds(scratch->ctx, buftail_result_save(scratch->ctx, result, "csv", path));
    buftail_result_free(result);
    return path;
}

static void assert_three_classes(struct scratch *scratch, buftail_model *model) {
    const struct traffic_class *read = model->classes;
    assert_string_equal(scratch->warnings, "");
    assert_int_equal(model->class_count, 3);
    assert_near(read[0].beta, 1, 0.02);
    assert_near(read[0].rate, 900, 1e-6);
    assert_near(read[1].beta, 0.5, 0.02);
    assert_near(read[1].load / read[2].load, 1000 * read[1].duration, 1e-6);
    assert_true(read[2].beta > 0.3 && read[2].beta < 1.2);
}

static void writes_a_traffic_file(void **state) {
    struct scratch *scratch = *state;
    assert_true(buftail_option_set(scratch->ctx, "window", "2 s"));
    const char *path = saved_fit(scratch);
    assert_contains(scratch->warnings, "'A to C/dns': too few records");
    buftail_model *model = traffic_from_file(scratch, path);
    assert_three_classes(scratch, model);
    assert_near(model->classes[2].load, 5, 0);
    assert_string_equal(model->nodes[model->classes[2].target].name, "C");
    buftail_model_free(model);
}

static void writes_a_mix(void **state) {
    struct scratch *scratch = *state;
    assert_true(buftail_option_set(scratch->ctx, "group-by", "class"));
    const char *path = saved_fit(scratch);
    assert_contains(scratch->warnings, "--window");
    assert_true(buftail_option_set(scratch->ctx, "mix", path));
    buftail_model *model = traffic_from_text(scratch, "route,load\nA,7\n");
    assert_three_classes(scratch, model);
    assert_near(model->classes[0].load + model->classes[1].load + model->classes[2].load, 7, 1e-12);
    buftail_model_free(model);
}

static void groups_by_any_column(void **state) {
    struct scratch *scratch = *state;
    assert_true(buftail_option_set(scratch->ctx, "group-by", "class"));
    assert_true(buftail_option_set(scratch->ctx, "class-column", "Proto"));
    assert_true(buftail_option_set(scratch->ctx, "no-rate-bands", NULL));
    buftail_result *result = fit(scratch, three_classes(scratch));
    assert_string_equal(text_of(classes_of(scratch, result), 0, "name"), "tcp");
    assert_near(number_of(classes_of(scratch, result), 0, "flows"), 2000, 0);
    buftail_result_free(result);
}

static void notices_what_a_spreadsheet_did(void **state) {
    struct scratch *scratch = *state;
    buftail_result *result = fit(
        scratch, scratch_file(scratch, "start,duration,bytes\n2024-03-01 12:00:00,2,\"27,500\""));
    assert_near(number_of(classes_of(scratch, result), 0, "rate"), 110000, 0);
    buftail_result_free(result);
    buftail_result_free(
        fit(scratch, scratch_file(scratch, "start,end,bytes\n45365.41,45365.42,9")));
    assert_contains(scratch->warnings, "'start (days)'");
}

static void refuses_bad_records(void **state) {
    static const struct refusal refusals[] = {
        {"start,bytes\n1,2", "no duration"},
        {"duration,class\n1,a", "no size"},
        {"duration,size\n1,2", "bits or bytes"},
        {"duration,bytes\n", "no record"},
        {"duration,bytes\n-1,2", ":2: duration '-1'"},
        {"duration,bytes\n1,inf", ":2: bytes 'inf'"},
        {"start,end,bytes\n5,4,2", "end '4': is before the start"},
        {"start,duration,bytes\n01/03/2024 10:00:00,4,2", "January or March"},
        {"start,duration,bytes\n1700000000000,4,2", "start (ms)"},
        {"src,dst,duration,bytes\nA,,4,2", "no source or no target"},
    };
    struct scratch *scratch = *state;
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        assert_null(buftail_fit(scratch->ctx, scratch_file(scratch, refusals[i].text)));
        assert_contains(buftail_error_message(scratch->ctx), refusals[i].reason);
    }
}

static void reads_dates_as_gmtime_writes_them(void **state) {
    (void)state;
    double seconds = 0;
    for (time_t moment = 0; moment < 2000000000; moment += 99991) {
        char text[32];
        strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", gmtime(&moment));
        assert_true(parse_timestamp(text, &seconds));
        assert_near(seconds, (double)moment, 0);
    }
    assert_false(parse_timestamp("2023-02-29 00:00:00", &seconds));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(reads_each_form_of_record),
        scratch_test(writes_a_traffic_file),
        scratch_test(writes_a_mix),
        scratch_test(groups_by_any_column),
        scratch_test(notices_what_a_spreadsheet_did),
        scratch_test(refuses_bad_records),
        cmocka_unit_test(reads_dates_as_gmtime_writes_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
