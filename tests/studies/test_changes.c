/* Each change must give the model that an edit of the files gives. The network is the square
 * a - b - c - d - a, with two demands that a mix splits into "web" and "bulk". */
#include "tests/cli/program.h"

#include <stdio.h>

#define MODEL "net.graphml --traffic load.csv --mix mix.csv "
#define WHATIF "buftail whatif " MODEL

static int set_up(void **state) {
    int status = enter_scratch_folder(state);
    write_scratch_file("net.graphml",
                       "<graphml><graph edgedefault='undirected'>\n"
                       "<node id='a'/><node id='b'/><node id='c'/><node id='d'/>\n"
                       "<edge source='a' target='b' capacity='40' weight='1' buffer='8'/>\n"
                       "<edge source='b' target='c' capacity='40' weight='2' buffer='8'/>\n"
                       "<edge source='c' target='d' capacity='20' weight='2' buffer='8'/>\n"
                       "<edge source='d' target='a' capacity='20' weight='9' buffer='8'/>\n"
                       "</graph></graphml>\n");
    write_scratch_file("load.csv", "source,target,load\na,c,8\nb,d,4\n");
    write_scratch_file("mix.csv",
                       "name,share,rate,beta,duration\nweb,0.75,1,1.5,2\nbulk,0.25,8,0.5,10\n");
    return status;
}

static void expect(int status, const char *script, const char *part) {
    struct script_output output = run_script(status, script);
    assert_mentions(status != 0 ? output.err : output.out, part);
}

/* `edit` is a script that changes copies of the three files. */
static void assert_like_edit(const char *changes, const char *edit) {
    char script[1024];
    snprintf(script, sizeof script,
             WHATIF "%s --write-network changed.graphml && rm -rf copy && mkdir copy && "
                    "cp net.graphml load.csv mix.csv copy && cd copy && %s && " WHATIF
                    "--scale 1 --write-network edited.graphml && "
                    "diff ../changed.graphml edited.graphml",
             changes, edit);
    run_script(0, script);
}

static void a_change_may_name_a_profile_a_demand_or_a_pattern(void **state) {
    (void)state;
    assert_like_edit("--set-rate bulk=2", "sed -i s/8,0.5,10/2,0.5,40/ mix.csv");
    assert_like_edit("--set-rate '*/B?lk=2'", "sed -i s/8,0.5,10/2,0.5,40/ mix.csv");
    assert_like_edit("--scale 'a to c=2'", "sed -i s/a,c,8/a,c,16/ load.csv");
    assert_like_edit("--scale '[b-z] to *=0.5'", "sed -i s/b,d,4/b,d,2/ load.csv");
    assert_like_edit("--set-capacity 'd>*=50'", "sed -i \"s/'20'/'50'/\" net.graphml");
    assert_like_edit("--fail '*>d'",
                     "sed -i \"/'d' [ct]/d\" net.graphml && sed -i /b,d/d load.csv");
}

static void links_and_demands_are_added(void **state) {
    (void)state;
    assert_like_edit("--add-link 'a>c=10'",
                     "sed -i \"s|</graph>|<edge source='a' target='c' capacity='10' weight='2' "
                     "buffer='8'/>&|\" net.graphml");
    assert_mentions(run_script(0, WHATIF "--add-link 'a>c=10'").err,
                    "gets the weight 2, the median");
    assert_string_equal(run_script(0, WHATIF "--add-link 'a>c=10' --set-weight 'c>a=1'").err, "");
    expect(0, WHATIF "--add-link 'b>a=40'", "a>b#2");
    assert_like_edit("--add-demand 'd>b=2' --add-demand 'a>c=1'",
                     "printf 'd,b,2\\na,c,1\\n' >> load.csv");
    expect(0, WHATIF "--add-demand 'a>d>c=2' --format csv | grep '^a>d'", ",20,2,");
}

static void a_saved_model_lends_its_profiles_to_a_new_demand(void **state) {
    (void)state;
    run_script(0,
               WHATIF "--scale 1 --write-network saved.graphml && " WHATIF
                      "--add-demand 'a>c=4' --write-network mixed.graphml && buftail whatif "
                      "saved.graphml --add-demand 'a>c=4' --format graphml | cmp - mixed.graphml");
    write_scratch_file("own.csv", "route,load,rate,beta\na>b,1,1,0.5\nb>c,1,2,0.5\n");
    expect(1, "buftail whatif net.graphml --traffic own.csv --add-demand 'a>c=4'", "give --rate");
}

static void buffers_are_set_by_size_or_by_time(void **state) {
    (void)state;
    assert_like_edit("--set-buffer 'b>a=3B'", "sed -i \"3s/'8'/'24'/\" net.graphml");
    assert_like_edit("--set-buffer inf", "sed -i \"s/'8'/'inf'/\" net.graphml");
    write_scratch_file("plan.csv",
                       "change;subject;value\nset-buffer;a>b;2,5 ms\nSet buffer;b>c;1 kB\n"
                       "add-link;a>c;10\nadd-demand;d>b;2\nset-rate;bulk;2\n");
    run_script(0, WHATIF "--scenario plan.csv --write-network file.graphml && " WHATIF
                         "--set-buffer 'a>b=2.5ms' --set-buffer 'b>c=8000' --add-link 'a>c=10' "
                         "--add-demand 'd>b=2' --set-rate bulk=2 --format graphml | "
                         "cmp - file.graphml");
}

static void the_stored_scenario_of_release_0_2_applies(void **state) {
    (void)state;
    run_script(0, WHATIF
               "--scenario $ROOT/tests/cli/stored/0.2/additions.csv -o stored.graphml && " WHATIF
               "--add-link 'a>c=10' --set-weight 'a>c=1' --add-demand 'd>b=2' "
               "--set-rate bulk=2 --set-buffer 256 --set-buffer 'a>d=10ms' "
               "--set-buffer 'c>d=10ms' --format graphml | cmp - stored.graphml");
}

static void wrong_names_and_values_are_refused(void **state) {
    (void)state;
    expect(1, WHATIF "--set-rate blk=1", "the profiles are 'web' and 'bulk'");
    expect(1, WHATIF "--set-rate 'x*=1'", "the pattern 'x*' matches no class");
    expect(1, WHATIF "--set-rate bulk=0", "above 0");
    expect(1, WHATIF "--set-buffer 'x*>a=1'", "the pattern 'x*>a' matches no queue");
    expect(1, WHATIF "--fail-node 'x*'", "matches no node");
    expect(2, WHATIF "--set-buffer 'a>b=-1'", "negative");
    expect(1, WHATIF "--add-link 'a>x=1'", "unknown node 'x'");
    expect(1, WHATIF "--add-link 'a>b>c=1'", "is not a link");
    expect(1, WHATIF "--add-link 'a>a=1'", "'a'");
    expect(1, WHATIF "--fail-node c --add-link 'a>c=1'", "out of service");
    expect(1, WHATIF "--add-demand 'a>c=inf'", "finite");
}

static void fast_sessions_are_reported_and_capped(void **state) {
    (void)state;
    assert_mentions(run_script(0, WHATIF "--set-rate bulk=30").err,
                    "'b to d/bulk' sends at 30, which is 1.5 times the 20 of 'c>d'");
    /* Sessions of 2 on a mean load of 2 exceed 20 when there are ten. */
    expect(0, WHATIF "--cap-rates 0.1 --add-demand 'd>c=2' --format csv | grep '^d>c'",
           "10 x d to c/bulk");
}

static void gravity_keeps_to_its_endpoints(void **state) {
    (void)state;
#define GRAVITY "buftail info net.graphml --gravity 0.5 --rate 1 --beta 1 --gravity-nodes "
    expect(0, GRAVITY "'A, c'", "2 traffic classes");
    expect(0, GRAVITY "'!d'", "6 traffic classes");
    expect(0, GRAVITY "'[a-c],!b'", "2 traffic classes");
    expect(1, GRAVITY "'a,leaf*'", "'leaf*' matches no node");
    expect(1, GRAVITY "a", "leaves only one node");
    expect(0,
           "sed \"s/'a'/'a, east'/\" net.graphml | buftail info - --gravity 0.5 --rate 1 --beta 1 "
           "--gravity-nodes 'a, east,b'",
           "2 traffic classes");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_may_name_a_profile_a_demand_or_a_pattern),
        cmocka_unit_test(links_and_demands_are_added),
        cmocka_unit_test(a_saved_model_lends_its_profiles_to_a_new_demand),
        cmocka_unit_test(buffers_are_set_by_size_or_by_time),
        cmocka_unit_test(the_stored_scenario_of_release_0_2_applies),
        cmocka_unit_test(wrong_names_and_values_are_refused),
        cmocka_unit_test(fast_sessions_are_reported_and_capped),
        cmocka_unit_test(gravity_keeps_to_its_endpoints)};
    return cmocka_run_group_tests(tests, set_up, leave_scratch_folder);
}
