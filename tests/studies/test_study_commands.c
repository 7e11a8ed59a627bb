/* The studies as users run them, on a triangle a, b, c with a leaf d behind c.
 *
 * web (rate 3, load 4, beta 0.5) crosses a>b, of capacity 10: three sessions overload it, at the
 * cost 1.5. On the detour through c, of capacity 8, two do. The light class "spur" runs c>d. */
#include "tests/cli/program.h"

#define MODEL "tri.graphml --traffic tri.csv "
#define WHATIF "buftail whatif " MODEL
#define FAILURES "buftail failures " MODEL

static int set_up(void **state) {
    int status = enter_scratch_folder(state);
    write_scratch_file("tri.graphml",
                       "<graphml><graph edgedefault='undirected'>\n"
                       "<node id='a'/><node id='b'/><node id='c'/><node id='d'/>\n"
                       "<edge source='a' target='b' capacity='10' srlg='duct'/>\n"
                       "<edge source='a' target='c' capacity='8' srlg='own; duct'/>\n"
                       "<edge source='c' target='b' capacity='8'/>\n"
                       "<edge source='c' target='d' capacity='8'/>\n"
                       "</graph></graphml>\n");
    write_scratch_file("tri.csv", "name,route,rate,load,beta\nweb,a>b,3,4,0.5\nspur,c>d,1,2,inf\n");
    return status;
}

static void expect(int status, const char *script, const char *part) {
    struct script_output output = run_script(status, script);
    assert_mentions(status == 1 || status == 2 ? output.err : output.out, part);
}

static void whatif_leads_with_a_verdict(void **state) {
    (void)state;
    expect(0, WHATIF "--fail 'b>a'",
           "Worse. The weakest tail exponent falls from 1.5 (a>b) to 1 (");
    expect(0, WHATIF "--fail 'a>b'", "fall back to shortest paths:");
    expect(0, WHATIF "--fail 'a>b'", "now: 2 x web");
    expect(0, WHATIF "--set-capacity 'a>b=20'", "Better. The weakest tail exponent rises from 1.5");
    expect(0, WHATIF "--set-weight 'a>b=9'", "No change.");
    expect(0, WHATIF "--fail 'c>d'", "Worse. A load of 2 in 1 class has no path");
    expect(0, WHATIF "--fail-srlg duct", "none from a to b");
    expect(0, WHATIF "--set-capacity a=5 --format csv", "a,added,,,,,,,0.5,0.5,exact,5,4,1 x web");
    expect(0, WHATIF "--scale web=2 --format csv", "a>b,worse,1.5,1.5,exact,10,4,3 x web,0.5,");
}

static void wrong_changes_are_refused(void **state) {
    (void)state;
    expect(2, WHATIF, "needs a change");
    expect(1, WHATIF "--fail 'a>x'", "--fail 'a>x': unknown node 'x'");
    expect(1, WHATIF "--fail 'a>d'", "no link leads from 'a' to 'd'");
    expect(1, WHATIF "--fail 'a>b#2'", "only 1 link");
    expect(1, WHATIF "--fail-node x", "unknown node 'x'");
    expect(1, WHATIF "--fail-srlg du", "no link has 'du'");
    expect(1, WHATIF "--reroute 'wbe=a>c>b'", "unknown class 'wbe'; did you mean 'web'?");
    expect(1, WHATIF "--reroute 'web=a>d>b'", "no link leads from 'a' to 'd'");
    expect(1, WHATIF "--scale video=2", "the traffic has 'web' and 'spur'");
    expect(1, WHATIF "--scale=-1", "not negative");
    expect(1, WHATIF "--set-capacity 'a>b=0'", "must be above 0");
    expect(1, WHATIF "--fail 'a>b' --set-weight 'a>b=2'", "out of service");
    expect(2, WHATIF "--set-capacity 'a>b'", "like 'A>B=40G'");
    expect(2, WHATIF "--scale fast", "--scale 'fast'");
    expect(1, WHATIF "--new-network none.graphml", "none.graphml");
}

/* Stored scenarios must stay readable: never edit this one. */
static void scenario_files_equal_options(void **state) {
    (void)state;
    write_scratch_file("plan.csv", "change,subject,value,note\n"
                                   "reroute,web,a > c > b,was a > b\n"
                                   "fail,a>b,,\n"
                                   "fail-node,d,,\n"
                                   "fail-srlg,own,,\n"
                                   "set-capacity,c>b,0.02k,\n"
                                   "set-weight,c>b,3,\n"
                                   "scale,,1.5,\n"
                                   "scale,web,0.5,\n");
    run_script(0, WHATIF "--scenario plan.csv -o file.csv && " WHATIF
                         "--reroute 'web=a>c>b' --fail 'a>b' --fail-node d --fail-srlg own "
                         "--set-capacity 'c>b=20' --set-weight 'c>b=3' --scale 1.5 "
                         "--scale web=0.5 --format csv | cmp - file.csv");
    write_scratch_file("plan.csv", "Value;Change;Subject\r\n1,5;SCALE;web\r\n");
    expect(0, WHATIF "--scenario plan.csv --format csv", "3 x web,1,1,exact,10,6,2 x web");
}

static void wrong_scenario_files_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"change,subject\nfail,a>b\nadd-moon,a>d\n", "plan.csv:3: unknown change 'add-moon'"},
        {"change,subject,value\nfail,a>x,\n", "plan.csv:2: unknown node 'x'"},
        {"change,subject,value\nfail,a>b,3\n", "takes no value"},
        {"change,subject,value\nfail,,\n", "needs a link"},
        {"change,subject,value\nreroute,web,\n", "needs a route"},
        {"change,subject,value\nscale,web,NA\n", "not a number"},
        {"change,class,value\nscale,web,2\n", "'subject' is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_scratch_file("plan.csv", cases[i][0]);
        expect(1, WHATIF "--scenario plan.csv", cases[i][1]);
    }
}

static void new_traffic_replaces_the_old(void **state) {
    (void)state;
    write_scratch_file("new.csv", "name,source,target,rate,load,beta\nbulk,b,c,5,1,0.3\n");
    expect(0, WHATIF "--new-traffic new.csv", "from 1.5 (a>b) to 0.6 (b>c)");
    expect(0, WHATIF "--new-traffic new.csv --format csv",
           "a>b,better,1.5,1.5,exact,10,4,3 x web,inf");
}

/* Doubling every capacity must halve the utilisation, not double the demand. */
static void gravity_demand_is_fixed_by_the_baseline(void **state) {
    (void)state;
    expect(0,
           "sed \"s/'10'/'20'/; s/'8'/'16'/\" tri.graphml > big.graphml; buftail whatif "
           "tri.graphml --gravity 0.8 --rate 1 --beta 0.5 --new-network big.graphml",
           "80.0% -> 40.0%");
}

static void parallel_links_fail_one_at_a_time(void **state) {
    (void)state;
    run_script(0, "sed \"s|</graph>|<edge source='b' target='a' capacity='5'/>&|\" tri.graphml "
                  "> two.graphml");
    const char *first = "buftail whatif two.graphml --traffic tri.csv --fail 'a>b'";
    assert_mentions(run_script(0, first).err, "only the first of several parallel links");
    expect(0, first, "to 0.5 (a>b#2)");
    expect(0, "buftail failures two.graphml --traffic tri.csv --format csv", "b>a#2,link,a>b,1.5,");
}

static void gates_refuse_weak_tails_and_lost_traffic(void **state) {
    (void)state;
    expect(0, WHATIF "--fail 'a>b' --min-exponent 1", "Gate passed");
    expect(3, WHATIF "--fail 'a>b' --min-exponent 1.1", "Gate FAILED");
    expect(3, WHATIF "--fail 'c>d' --min-exponent 1", "traffic is left without a path");
    run_script(0, WHATIF "--fail 'c>d' --min-exponent 1 --allow-unroutable");
    run_script(0, WHATIF "--fail-node d --min-exponent 1");
    run_script(3, "sed \"s/'d'/'e'/\" tri.graphml > renamed.graphml; " WHATIF
                  "--new-network renamed.graphml --min-exponent 1");
    run_script(3, FAILURES "--min-exponent 1");
    run_script(0, FAILURES "--min-exponent 1 --allow-unroutable");
    run_script(3, FAILURES "--min-exponent 1.1 --allow-unroutable");
    run_script(0, FAILURES "--nodes --min-exponent 1");
    expect(3, FAILURES "--nodes --min-exponent 1.5", "such a tie");
}

static void scenario_files_may_be_typed_loosely(void **state) {
    (void)state;
    write_scratch_file("loose.csv",
                       "Change;Subject;Value\nSet Capacity; A -> B ;12,5\nSCALE;Web;2\n"
                       "fail_node;D;\n");
    run_script(0, WHATIF "--scenario loose.csv -o loose-out.csv && " WHATIF
                         "--set-capacity 'a>b=12.5' --scale web=2 --fail-node d --format csv | "
                         "cmp - loose-out.csv");
}

static void a_detour_without_a_capacity_is_blamed_on_the_failure(void **state) {
    (void)state;
    expect(1,
           "sed \"s/target='b' capacity='8'/target='b'/\" tri.graphml > gap.graphml; "
           "buftail failures gap.graphml --traffic tri.csv",
           "after a failure or a change, but no capacity: 'c>b'");
}

static void failures_cover_groups_and_shards(void **state) {
    (void)state;
    expect(0, FAILURES, "the worst failure is a>b");
    expect(0, FAILURES "--format csv", "5,srlg:duct,srlg,,inf,light,,0,1,4");
    expect(0, FAILURES "--format csv | wc -l", "6");
    expect(0, FAILURES "--write-queues q.csv > /dev/null; cat q.csv", "a>c,1,1,exact,a>b,8,4,inf");
    run_script(0, "for k in 1 2 3 4 5 6 7; do " FAILURES "--shard $k/7 --format csv; done | "
                  "sort -nu > parts; " FAILURES "--format csv | sort -n | cmp - parts");
    expect(0, FAILURES "--shard 7/7", "covers 0 of 5 failures");
    expect(2, FAILURES "--shard 0/2", "K from 1 to N");
    expect(2, FAILURES "--shard 3", "K/N");
}

static void size_lists_upgrades(void **state) {
    (void)state;
    expect(0, "buftail size " MODEL "--target 2", "Upgrading 1 of 8 queues");
    expect(0, "buftail size " MODEL "--target 1", "No upgrade is needed");
    expect(0, "buftail size " MODEL "--target 2 --under-failures --ports 10,40 --format csv",
           "a>c,8,40,true,13.0001,true,40,1,0,a>b");
    expect(2, "buftail size " MODEL, "--target");
    expect(2, "buftail size " MODEL "--target 2 --ports 10G,,40G", "--ports");
}

static void optimize_raises_the_example(void **state) {
    (void)state;
    expect(0, "buftail optimize " MODEL, "the search is a heuristic");
    run_script(0, "set -- $ROOT/examples/abilene.graphml --traffic $ROOT/examples/abilene.csv; "
                  "buftail optimize $@ --max-changes 1 --write-scenario better.csv && "
                  "! buftail analyze $@ --min-exponent 1 && "
                  "buftail whatif $@ --scenario better.csv --min-exponent 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whatif_leads_with_a_verdict),
        cmocka_unit_test(wrong_changes_are_refused),
        cmocka_unit_test(scenario_files_equal_options),
        cmocka_unit_test(wrong_scenario_files_are_refused),
        cmocka_unit_test(new_traffic_replaces_the_old),
        cmocka_unit_test(gravity_demand_is_fixed_by_the_baseline),
        cmocka_unit_test(parallel_links_fail_one_at_a_time),
        cmocka_unit_test(gates_refuse_weak_tails_and_lost_traffic),
        cmocka_unit_test(failures_cover_groups_and_shards),
        cmocka_unit_test(scenario_files_may_be_typed_loosely),
        cmocka_unit_test(a_detour_without_a_capacity_is_blamed_on_the_failure),
        cmocka_unit_test(size_lists_upgrades),
        cmocka_unit_test(optimize_raises_the_example)};
    return cmocka_run_group_tests(tests, set_up, leave_scratch_folder);
}
