#include "support/units/units.h"
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct reading {
    const char *text;
    double value; /* NAN: refused */
};

static void check_readings(enum quantity kind, const struct reading *readings) {
    for (; readings->text; readings++) {
        double value = NAN;
        const char *problem = parse_quantity(readings->text, kind, &value);
        if (problem ? !isnan(readings->value) : value != readings->value)
            fail_msg("'%s' gave %.17g (%s)", readings->text, value, problem ? problem : "accepted");
    }
}

static void reads_rates(void **state) {
    (void)state;
    static const struct reading readings[] = {{"10G", 1e10},
                                              {" 2.5 Gbit/s ", 2.5e9},
                                              {"100 Mbps", 1e8},
                                              {"12 MB/s", 96e6},
                                              {"12MBps", 96e6},
                                              {"12 MBPS", 12e6},
                                              {"155mb/s", 155e6},
                                              {"0.07k", 70},
                                              {"1 Mibit/s", 1048576},
                                              {"1e3 kbps", 1e6},
                                              {"3 megabits per second", 3e6},
                                              {"9600 bit/s", 9600},
                                              {"10\xC2\xA0Gb/s", 1e10},
                                              {"10GbE", 1e10},
                                              {"10GigE", 1e10},
                                              {"OC-192", 9953.28e6},
                                              {"stm4", 622.08e6},
                                              {"DS-3", 44.736e6},
                                              {"E1", 2.048e6},
                                              {"inf", INFINITY},
                                              {"-4", -4},
                                              {"10 GB", NAN},
                                              {"10 MB/S", NAN},
                                              {"OC-5", NAN},
                                              {"10 pps", NAN},
                                              {"10 ms", NAN},
                                              {"1,5G", NAN},
                                              {"G", NAN},
                                              {0}};
    check_readings(QUANTITY_RATE, readings);
}

static void reads_sizes_times_and_frequencies(void **state) {
    (void)state;
    static const struct reading sizes[] = {
        {"12 MB", 96e6}, {"12 Mb", 12e6}, {"64KiB", 524288}, {"1500 bytes", 12000},
        {"5k", 5000},    {"12 mb", NAN},  {"1 MB/s", NAN},   {0}};
    static const struct reading times[] = {
        {"30", 30}, {"3 ms", 0.003}, {"7µs", 7e-6}, {"5 min", 300}, {"2 Hours", 7200}, {"5m", NAN},
        {0}};
    static const struct reading frequencies[] = {
        {"20/s", 20}, {"7200 per hour", 2}, {"3/ms", 3000}, {"3 s", NAN}, {0}};
    check_readings(QUANTITY_SIZE, sizes);
    check_readings(QUANTITY_TIME, times);
    check_readings(QUANTITY_FREQUENCY, frequencies);
}

static void reads_only_decimal_numbers(void **state) {
    (void)state;
    static const struct reading readings[] = {{".5", 0.5},
                                              {"+5.", 5},
                                              {"1E-6", 1e-6},
                                              {"60%", 0.6},
                                              {"2M", 2e6},
                                              {"", NAN},
                                              {".", NAN},
                                              {"nan", NAN},
                                              {"0x10", NAN},
                                              {"1e999", NAN},
                                              {"1e99999999999", NAN},
                                              {"1.2.3", NAN},
                                              {"1 2", NAN},
                                              {"1e", NAN},
                                              {"2m", NAN},
                                              {0}};
    check_readings(QUANTITY_NUMBER, readings);
}

static void agrees_with_strtod_and_reads_its_own_output(void **state) {
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int round = 0; round < 20000; round++) {
        char text[128];
        double value = NAN, drawn = pow(10, 60 * gsl_rng_uniform(random) - 30);
        snprintf(text, sizeof text, "%.*g", 1 + round % 20, drawn);
        assert_null(parse_quantity(text, QUANTITY_NUMBER, &value));
        assert_near(value, strtod(text, NULL), 0);
        assert_null(parse_quantity(format_exact(drawn).text, QUANTITY_NUMBER, &value));
        assert_near(value, drawn, 0);
    }
    gsl_rng_free(random);
}

static void reads_labels_that_leave_no_doubt(void **state) {
    (void)state;
    static const struct reading labels[] = {{"OC-192c", 9953.28e6},
                                            {"STM-64", 9953.28e6},
                                            {"STM-4x2", 1244.16e6},
                                            {"OC48/STM16", 2488.32e6},
                                            {"45 Mbps DS-3", 45e6},
                                            {"2x10Gb/s", 2e10},
                                            {"10GEx24", 24e10},
                                            {"8*GbE", 8e9},
                                            {"2 x E3 (68Mbps)", 68.736e6},
                                            {"Lit Fibre (10 Gbps)", 1e10},
                                            {"JGN2  10Gbit/s", 1e10},
                                            {"10G Ethernet", 1e10},
                                            {"0.5 M", 5e5},
                                            {"1-20Gbps", NAN},
                                            {"<= 10 Mbps", NAN},
                                            {"300M-1Gb/s", NAN},
                                            {"34/45 Mbit/s", NAN},
                                            {"155Mbs/1Gbps", NAN},
                                            {"less than 100 Mbps", NAN},
                                            {"100 Mbps and more", NAN},
                                            {"N*10Gbit/s", NAN},
                                            {"4x1 Gbps + 2x STM-1", NAN},
                                            {"GigE/FE/ATM", NAN},
                                            {"10 GB/s", NAN},
                                            {"2,5 Gbps", NAN},
                                            {"100 m", NAN},
                                            {"TAT-14", NAN},
                                            {"ge-0/0/1", NAN},
                                            {"Ethernet", NAN},
                                            {"", NAN}};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        double rate = NAN;
        if (parse_speed_label(labels[i].text, &rate) ? rate != labels[i].value
                                                     : !isnan(labels[i].value))
            fail_msg("'%s' gave %.17g", labels[i].text, rate);
    }
}

static void check_formats(void) {
    assert_string_equal(format_quantity(2.5e9, QUANTITY_RATE).text, "2.5G");
    assert_string_equal(format_quantity(999960, QUANTITY_RATE).text, "1M");
    assert_string_equal(format_quantity(0.123456, QUANTITY_SIZE).text, "0.1235");
    assert_string_equal(format_quantity(0.0035, QUANTITY_TIME).text, "3.5 ms");
    assert_string_equal(format_quantity(123456.7, QUANTITY_NUMBER).text, "123457");
    assert_string_equal(format_quantity(INFINITY, QUANTITY_RATE).text, "inf");
    assert_string_equal(format_exact(0.1).text, "0.1");
    assert_string_equal(format_exact(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(format_exact(-1.5e-20).text, "-1.5e-20");
}

static void writes_short_text(void **state) {
    (void)state;
    check_formats();
}

static void ignores_a_locale_with_decimal_commas(void **state) {
    adopt_turkish_locale();
    check_formats();
    reads_rates(state);
    check_readings(QUANTITY_NUMBER,
                   (const struct reading[]){{"0.30000000000000004", 0.1 + 0.2}, {0}});
    setlocale(LC_ALL, "C");
}

static void buffers_are_sizes_or_times(void **state) {
    static const struct {
        const char *text, *shown;
        double bits_at_10g;
    } cases[] = {{"50ms", "50 ms", 5e8}, {"32MB", "32 MB", 256e6}, {"1 min", "60 s", 6e11},
                 {"12", "12 bit", 12},   {"8M", "1 MB", 8e6},      {"inf", "inf", INFINITY}};
    (void)state;
    struct buffer_size size;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(parse_buffer(cases[i].text, &size));
        assert_true(buffer_bits(size, 1e10) == cases[i].bits_at_10g);
        assert_string_equal(format_buffer(size).text, cases[i].shown);
    }
    assert_non_null(strstr(parse_buffer("-1ms", &size), "negative"));
    assert_non_null(strstr(parse_buffer("12 mb", &size), "bits or bytes"));
    assert_non_null(strstr(parse_buffer("100 packets", &size), "a time such as"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(buffers_are_sizes_or_times),
        cmocka_unit_test(reads_rates),
        cmocka_unit_test(reads_sizes_times_and_frequencies),
        cmocka_unit_test(reads_only_decimal_numbers),
        cmocka_unit_test(agrees_with_strtod_and_reads_its_own_output),
        cmocka_unit_test(reads_labels_that_leave_no_doubt),
        cmocka_unit_test(writes_short_text),
        script_test(ignores_a_locale_with_decimal_commas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
