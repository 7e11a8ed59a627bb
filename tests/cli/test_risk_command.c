/* "risk" as a user meets it. The queue has 20.5 places for sessions of which 4 are on, and next to
 * no buffer, so it overflows with the Poisson tail 1.9e-9. */
#include "tests/cli/program.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RISK "buftail risk one.graphml --traffic one.csv "

static void write_model(const char *duration) {
    char table[100];
    write_scratch_file("one.graphml",
                       "<graphml><key id='c' for='node' attr.name='capacity'/><graph><node "
                       "id='a'><data key='c'>20.5</data></node></graph></graphml>");
    snprintf(table, sizeof table, "name,route,rate,load,beta,duration\n<b>web,a,1,4,0.5,%s\n",
             duration);
    write_scratch_file("one.csv", table);
}

static void assert_says(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' is not in:\n%s", part, text);
}

static void errors_name_the_option_to_add(void **state) {
    (void)state;
    write_model("");
    assert_says(run_script(1, RISK "--buffer 1ms").err, "--duration");
    write_model("100");
    assert_says(run_script(2, RISK).err, "Add --buffer");
    assert_says(run_script(2, RISK "--levels 1 --max-overflow 1e-3").err, "Add --buffer");
    assert_says(run_script(2, RISK "--buffer 1ms --windows 5min,-1").err, "--windows '-1'");
    assert_says(run_script(2, RISK "--buffer 1ms --levels inf").err, "--levels 'inf'");
    assert_says(run_script(2, RISK "--buffer 1ms --windows $(seq -s, 201)").err, "at most 200");
}

static void the_gate_passes_on_the_upper_end_alone(void **state) {
    (void)state;
    write_model("100");
    run_script(0, RISK "--buffer 1e-6 --max-overflow 3e-9");
    assert_says(run_script(3, RISK "--buffer 1e-6 --max-overflow 1e-9 --format json").out,
                "\"outcome\": \"above\"");
    /* It samples on where the usual interval would not decide, and nothing is negligible above it.
     */
    run_script(0, RISK "--buffer 1e-6 --max-overflow 2.15e-9 --precision 0.5");
    run_script(3, RISK "--buffer 1e-6 --max-overflow 1e-9 --min-probability 1e-3");
    assert_says(
        run_script(3, RISK "--buffer 1e-6 --max-overflow 2.0e-9 --effort 1e-9 --format json").out,
        "\"outcome\": \"unproved\"");
}

static void the_table_speaks_of_time_and_marks_doubts(void **state) {
    (void)state;
    write_model("100");
    const char *table = run_script(0, RISK "--buffer 1e-6 --precision 0.02 --windows none").out;
    assert_true(fabs(strtod(table + strlen("a overflows"), NULL) - 1.92e-9) < 0.15e-9);

    assert_says(table, " ms a month");
    assert_null(strchr(table, '*'));
    table = run_script(0, RISK "--buffer 1e-6 --precision 0.02 --effort 1e-9").out;
    assert_says(table, "* of the time");
    assert_says(table, "imprecise: ");
    assert_says(run_script(0, RISK "--buffer 1e-6 --min-probability 1e-6").out,
                "No queue overflows for as much as 1e-06");
}

static void levels_may_be_times_and_an_unstable_queue_is_certain(void **state) {
    (void)state;
    write_model("100");
    assert_says(run_script(0, RISK "--levels 2s --windows none --format csv").out,
                "a,20.5,4,inf,8.5,sampled,,,,,,,,41,");
    write_scratch_file("one.csv", "route,rate,load,beta,duration\na,1,30,0.5,1\n");
    assert_says(run_script(0, RISK "--levels 2s --windows none --format csv").out,
                "exact,,,,,,,,41,1,1,1,");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(errors_name_the_option_to_add),
        script_test(the_gate_passes_on_the_upper_end_alone),
        script_test(the_table_speaks_of_time_and_marks_doubts),
        script_test(levels_may_be_times_and_an_unstable_queue_is_certain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
