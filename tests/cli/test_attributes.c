/* Buffers, weights and other attributes, from the file through the options to what is written. */
#include "tests/cli/program.h"

#include <string.h>

#define NET(edges) \
    "<graphml><graph><node id='A'/><node id='B'/><node id='C'/>" edges "</graph></graphml>"
#define DEMAND " --traffic t.csv"

static void write_demand(void) {
    write_scratch_file("t.csv", "name,source,target,rate,load,beta\nx,A,B,2G,7G,0.5\n");
}

static void buffers_come_as_sizes_and_times(void **state) {
    (void)state;
    write_scratch_file("n.graphml",
                       NET("<edge source='A' target='B' capacity='10G' buffer='2 ms'/>"
                           "<edge source='B' target='C' capacity='1G'/>"
                           "<edge source='A' target='C' capacity='1G' buffer='inf'/>"
                           "<edge source='A' target='B' capacity='2G' buffer_ms='3'/>"
                           "<edge source='A' target='B' capacity='2G' buffer_kB='5'/>"));
    const char *table = run_script(0, "buftail info n.graphml --buffer 32MB | tr -s ' '").out;
    assert_mentions(table, "B>A 10G 2 ms (2.5 MB)\n");
    assert_mentions(table, "B>C 1G 32 MB (256 ms)\n");
    assert_mentions(table, "A>C 1G inf\n");
    assert_mentions(table, "A>B#2 2G 3 ms (750 kB)\n");
    assert_mentions(table, "A>B#3 2G 5 kB (20 us)\n");
    assert_mentions(run_script(0, "buftail info n.graphml --buffer 50ms --format json").out,
                    "\"buffer\": 50000000.0");
    run_script(0, "buftail info n.graphml --buffer 50ms -o saved.graphml &&"
                  "buftail info n.graphml --buffer 50ms | tail -n +2 >first &&"
                  "buftail info saved.graphml --buffer 1 | tail -n +2 | diff first -");
    assert_mentions(run_script(2, "buftail info n.graphml --buffer 9packets").err, "such as 50 ms");
}

static void mux_keeps_its_own_buffer(void **state) {
    (void)state;
    const char *rows = run_script(0, "buftail mux --network $TANDEM --queue a --duration 1 "
                                     "--buffer 100,200 --format csv | wc -l")
                           .out;
    assert_string_equal(rows, "3\n");
}

/* By hops A>B has 3G spare for sessions of 2G; by the metric A>C has 93G. */
static void an_unused_metric_is_pointed_out(void **state) {
    (void)state;
    write_demand();
    write_scratch_file(
        "n.graphml", NET("<edge source='A' target='B' capacity='10G' igpMetric='99' geometric='3'/>"
                         "<edge source='A' target='C' capacity='100G' igpMetric='10'/>"
                         "<edge source='C' target='B' capacity='100G' igpMetric='10'/>"));
    assert_mentions(run_script(0, "buftail analyze n.graphml" DEMAND).err,
                    "--weight-attr igpMetric");
    struct script_output output =
        run_script(0, "buftail info n.graphml --weight-attr igpMetric -o saved.graphml && buftail "
                      "analyze saved.graphml --format csv" DEMAND);
    assert_string_equal(output.err, "");
    assert_mentions(output.out, "A>C,A,100000000000,7000000000,exact,23.5");
    assert_mentions(
        run_script(0,
                   "buftail analyze n.graphml --weight-attr inverse-capacity --format csv" DEMAND)
            .out,
        "A>C,A,100000000000,7000000000,exact,23.5");
    assert_mentions(
        run_script(1, "buftail info n.graphml --weight-attr inverse-capacity --capacity-attr none")
            .err,
        "--link-capacity");
}

static void nan_is_a_missing_number(void **state) {
    (void)state;
    write_demand();
    write_scratch_file("n.graphml", NET("<node id='D' label='Nan'/><edge source='A' target='B' "
                                        "capacity='nan' weight='NaN' buffer='nan'/>"));
    assert_mentions(
        run_script(0, "buftail analyze n.graphml --link-capacity 10G --format csv" DEMAND).out,
        "A>B,A,10000000000,7000000000,exact,1,");
    assert_mentions(run_script(0, "buftail info n.graphml").out, "Nan");
}

static void graphml_is_written_as_java_reads_it(void **state) {
    (void)state;
    write_scratch_file(
        "n.graphml",
        "<graphml><key id='up' attr.type='boolean'/><key id='d' attr.type='double'/><graph>"
        "<node id='A'><data key='up'>0</data><data key='d'>-INF</data></node>"
        "<node id='B'><data key='up'>True</data></node>"
        "<edge source='A' target='B' capacity='INF'/></graph></graphml>");
    const char *text =
        run_script(0,
                   "buftail info n.graphml -o a.graphml && buftail info a.graphml --format graphml")
            .out;
    assert_mentions(text, "attr.name=\"up\" attr.type=\"boolean\"");
    assert_mentions(text, "attr.name=\"d\" attr.type=\"double\"");
    static const char *const values[] = {">false<", ">true<", ">Infinity<", ">-Infinity<"};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        assert_mentions(text, values[i]);
    assert_null(strstr(text, "INF"));
}

static void graphml_can_leave_the_classes_out(void **state) {
    (void)state;
    assert_string_equal(
        run_script(0, "buftail analyze $TANDEM --no-class-nodes -o a.graphml && grep -q "
                      "tail_exponent a.graphml && grep -c '<node ' a.graphml")
            .out,
        "2\n");
}

static void zeros_may_follow_gzip_data(void **state) {
    (void)state;
    run_script(0, "(gzip <net.graphml; head -c 70000 /dev/zero) | buftail info -");
    assert_mentions(run_script(1, "(gzip <net.graphml; printf '\\0junk') | buftail info -").err,
                    "damaged");
}

static void results_record_what_made_them(void **state) {
    (void)state;
    const char *json = run_script(0, "buftail analyze $TANDEM --buffer 5ms --threads 2 "
                                     "--undirected --queue a --format json | tr -d ' \\n'")
                           .out;
    assert_mentions(json, "\"queue\":[\"a\"]");
    assert_mentions(json, "\"buffer\":\"5ms\",\"undirected\":true");
    assert_mentions(json, "\"files\":[\"net.graphml\",\"traffic.csv\"]");
    assert_null(strstr(json, "threads"));
    assert_mentions(
        run_script(
            0,
            "buftail fit - --window 1h --format json <\"$ROOT/examples/flows.csv\" | tr -d ' \\n'")
            .out,
        "[\"standardinput\"],\"options\":{\"window\":\"1h\"}");
}

/* `script` gives the program a terminal. */
static void csv_keeps_escapes_from_a_terminal(void **state) {
    (void)state;
    write_scratch_file("f.csv", "class,duration,bytes\na\033[2Jb,1,1\n");
    assert_mentions(run_script(0, "buftail fit f.csv --format csv").out, "a\033[2Jb");
    if (!*run_script(0, "command -v script || true").out)
        skip();
    const char *shown =
        run_script(
            0, "script -qec '\"$BUFTAIL\" fit f.csv --format csv 2>/dev/null' /dev/null </dev/null")
            .out;
    assert_mentions(shown, "[2Jb");
    assert_null(strchr(shown, '\033'));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(buffers_come_as_sizes_and_times),
        script_test(mux_keeps_its_own_buffer),
        script_test(an_unused_metric_is_pointed_out),
        script_test(nan_is_a_missing_number),
        script_test(graphml_is_written_as_java_reads_it),
        script_test(graphml_can_leave_the_classes_out),
        script_test(results_record_what_made_them),
        script_test(csv_keeps_escapes_from_a_terminal),
        script_test(zeros_may_follow_gzip_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
