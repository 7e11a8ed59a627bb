/* Measures, prices, budgets and growth as users give them, on a triangle a, b, c of capacity 10.
 * Its loads are 8 on a>b, 6 on b>a and 6 on c>a, in sessions of rate 1 and beta 0.5. */
#include "tests/cli/program.h"

#define MODEL "tri.graphml --traffic tri.csv --rate 1 --beta 0.5 "
#define WHATIF "buftail whatif " MODEL
#define SIZE "buftail size " MODEL
#define BY_LOAD SIZE "--measure utilisation --target 0.5 "

static int set_up(void **state) {
    int status = enter_scratch_folder(state);
    write_scratch_file("tri.graphml", "<graphml><graph edgedefault='undirected'>\n"
                                      "<node id='a'/><node id='b'/><node id='c'/>\n"
                                      "<edge source='a' target='b' capacity='10'/>\n"
                                      "<edge source='a' target='c' capacity='10'/>\n"
                                      "<edge source='c' target='b' capacity='10'/>\n"
                                      "</graph></graphml>\n");
    write_scratch_file("tri.csv", "name,source,target,load\nx,a,b,8\ny,b,a,6\nz,c,a,6\n");
    return status;
}

static void expect(int status, const char *script, const char *part) {
    struct script_output output = run_script(status, script);
    assert_mentions(status != 0 ? output.err : output.out, part);
}

static void whatif_judges_by_utilisation(void **state) {
    (void)state;
    expect(0, WHATIF "--measure utilisation --scale x=1.01",
           "Worse. The highest utilisation rises from 80.0% (a>b) to 80.8% (a>b).");
    expect(0, WHATIF "--measure utilisation --scale y=0.5 --scale z=1.1", "Mixed.");
    expect(0, WHATIF "--measure utilisation --set-rate x=0.5", "No change.");
}

static void an_unchanged_exponent_does_not_hide_a_fuller_link(void **state) {
    (void)state;
    write_scratch_file("fast.csv", "name,source,target,load,rate\nx,a,b,6,9\n");
    const char *script = "buftail whatif tri.graphml --traffic fast.csv --beta 0.3 --scale 1.6";
    expect(0, script, "No change by exponent.");
    expect(0, script, "from 60.0% to 96.0%");
    expect(0, script, "Loads that move most:");
}

static void size_meets_a_utilisation(void **state) {
    (void)state;
    expect(0, BY_LOAD, "Upgrading 3 of 6 queues, by 10 in all");
    expect(0, BY_LOAD "--under-failures --format csv", "c>a,10,24,true,24,true,,,6,a>b");
    expect(0, SIZE "--measure utilisation --target 0.8", "No upgrade is needed");
}

static void priced_ports_serve_both_directions(void **state) {
    (void)state;
    expect(0, BY_LOAD "--ports 15=1,40=3", "at a cost of 3,");
    expect(0, BY_LOAD "--ports 15=1,40=3 --format csv", "a>b,10,30,true,16,true,15,2,8,,2,true");
    expect(0, BY_LOAD "--ports 15=1,40=3 --format csv", "a>c,10,15,true,0,true,15,1,0,,0,true");
    expect(0, BY_LOAD "--ports 15,40 --format csv", "a>c,10,0,false");
    expect(0, BY_LOAD "--ports 15=1,40=3 --format graphml | grep -c '<edge'", "3");
}

/* One port takes 0.6 + 0.2 - 0.067 off the shortfall at a - b, and 0.2 at a - c. */
static void a_budget_goes_where_it_helps_most(void **state) {
    (void)state;
    const char *script = BY_LOAD "--ports 15=1,40=3 --budget 1 --format csv";
    expect(0, script, "a>b,10,15,true,16,true,15,1,8,,1,false");
    expect(0, script, "c>a,10,10,false,12,true,,,6,,0,false");
    expect(0, BY_LOAD "--ports 15=1,40=3 --budget 2", "leaves 1 queue short");
    expect(0, BY_LOAD "--ports 15=1,40=3 --budget 0", "buys nothing");
}

/* Loads double in a year. Sessions cheaper than 1.5 add 2 to the mean. */
static void growth_counts_the_months(void **state) {
    (void)state;
    expect(0, BY_LOAD "--growth 100% --ports 32 --format csv",
           "a>b,10,32,true,16,true,32,1,8,,0,12");
    expect(0, SIZE "--target 1.5 --growth 100% --format csv | grep '^c>a'", ",4.980"); /* 8 / 6 */
    expect(0, SIZE "--target 0.4 --growth 100% --under-failures --format csv | grep '^a>c'",
           ",3.863"); /* 10 / 8 */
}

static void wrong_requests_name_their_cause(void **state) {
    (void)state;
    expect(2, SIZE "--target 2 --budget 5", "--budget needs prices");
    expect(2, SIZE "--target 2 --ports 10=1,40", "give every speed a price, or none");
    expect(2, SIZE "--target 2 --ports 10=-1", "a price must be");
    expect(2, SIZE "--target 2 --growth 30", "as in 30% or 0.3");
    expect(2, SIZE "--target 2 --max-overflow 1e-3", "give only --max-overflow");
    expect(2, SIZE "--measure exponent --max-loss 1e-3", "give --target");
    expect(2, SIZE "--measure utilisation --target 50", "--target 0.5");
    expect(2, SIZE "--buffer 1s", "needs a target");
    expect(2, SIZE "--max-overflow 1e-3", "--buffer");
    expect(2, SIZE "--buffer 1s --max-overflow 0", "must be above 0");
    expect(2, SIZE "--buffer 1s --max-overflow 1e-300", "no capacity can be shown");
    expect(2, WHATIF "--scale 2 --measure overflow", "--buffer");
    assert_mentions(run_script(0, WHATIF "--set-buffer 1s").err, "--measure overflow");
    expect(0, WHATIF "--set-buffer 1s", "The model has buffers");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whatif_judges_by_utilisation),
        cmocka_unit_test(an_unchanged_exponent_does_not_hide_a_fuller_link),
        cmocka_unit_test(size_meets_a_utilisation),
        cmocka_unit_test(priced_ports_serve_both_directions),
        cmocka_unit_test(a_budget_goes_where_it_helps_most),
        cmocka_unit_test(growth_counts_the_months),
        cmocka_unit_test(wrong_requests_name_their_cause)};
    return cmocka_run_group_tests(tests, set_up, leave_scratch_folder);
}
