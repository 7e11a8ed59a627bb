/* Failure rates as users give them, and as buftail saves them. */
#include "tests/cli/program.h"

#define STORED "\"$ROOT/tests/cli/stored/0.3\"/"

static void bad_rates_name_the_line_and_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"unavailability\\nA,B,1.5",
         "in.csv:2: unavailability '1.5': an unavailability is a share"},
        {"mttr\\nA,B,4h", "in.csv:2: mttr '4h': a time to repair needs a time between failures"},
        {"mtbf\\nA,B,1y", "in.csv:2: mtbf '1y': a time between failures needs a time to repair"},
        {"mtbf,mttr\\nA,B,8760,4h", "in.csv:2: mtbf '8760': the time has no unit"},
        {"member_mtbf,member_mttr\\nA,B,1y,-4h", "in.csv:2: member_mttr '-4h': a mean time must"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char script[256];
        snprintf(script, sizeof script,
                 "printf 'source,target,%s\\n' >in.csv; buftail availability in.csv", cases[i][0]);
        assert_mentions(run_script(1, script).err, cases[i][1]);
    }
    write_scratch_file("in.csv", "source,target,srlg,length\nA,B,duct,far\n");
    assert_mentions(run_script(2, "buftail availability in.csv").err, "needs failure rates");
    assert_mentions(run_script(2, "buftail availability in.csv --mtbf 9 --mttr 1h").err, "no unit");
    assert_mentions(run_script(1, "buftail availability in.csv --mtbf 9h").err, "give --mttr");
    assert_mentions(run_script(1, "buftail info in.csv --cuts-per-1000km 1 --mttr 1h").err,
                    "in.csv:2: length 'far'");
    static const char *const groups[][2] = {
        {"srlg,mtbf,mttr\nduct,100,4h\n", "no unit"},
        {"srlg,mttr\nduct,4h\n", "lacks its mtbf"},
        {"srlg,unavailability\nduct,2\n", "from 0 to 1"},
        {"srlg,unavailability\nduct,0\nduct,0\n", "a row already"}};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        write_scratch_file("groups.csv", groups[i][0]);
        const char *error =
            run_script(1, "buftail availability in.csv --risk-groups groups.csv").err;
        assert_mentions(error, "groups.csv:");
        assert_mentions(error, groups[i][1]);
    }
}

static void a_heading_may_give_the_unit(void **state) {
    (void)state;
    write_scratch_file("in.csv", "source,target,MTBF (days),mttr_h\nA,B,99,24\n");
    assert_mentions(run_script(0, "buftail availability in.csv").out, "at 99.0% (2.0 nines)");
}

/* D is cut off while its link is down, 1 % of the time, or by the duct, 10 %: 40 days a year. */
static void stored_and_saved_files_keep_bundles_and_rates(void **state) {
    (void)state;
    assert_mentions(
        run_script(
            0, "study() { buftail availability \"$@\" --risk-groups " STORED "risk-groups.csv "
               "--format csv | cut -d, -f1-3 | cut -c1-12; }; "
               "study " STORED "bundles.csv --mtbf 99h --mttr 1h >first && "
               "buftail info " STORED "bundles.csv --mtbf 99h --mttr 1h -o saved.graphml && "
               "study saved.graphml | cmp first && study " STORED "bundles.graphml | cmp first && "
               "buftail availability saved.graphml --risk-groups " STORED "risk-groups.csv")
            .out,
        "cut off for 40 days a year");
    assert_mentions(
        run_script(0, "buftail whatif " STORED "bundles.graphml --gravity 0.1 --rate 1M --beta 1 "
                      "--scenario " STORED "members.csv --format graphml | buftail info -")
            .out,
        "5 x 10G");
}

static void a_missed_availability_fails_the_gate(void **state) {
    (void)state;
    write_scratch_file("in.csv", "source,target,unavailability\nA,B,0.0001\n");
    run_script(0, "buftail availability in.csv --min-availability 99.99%");
    assert_mentions(run_script(3, "buftail availability in.csv --min-availability 0.99990001").err,
                    "from A to B");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(bad_rates_name_the_line_and_the_cause),
        script_test(a_heading_may_give_the_unit),
        script_test(stored_and_saved_files_keep_bundles_and_rates),
        script_test(a_missed_availability_fails_the_gate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
