/* Transports and priorities on the command line: bad input, gates, studies and stored files. */
#include "tests/cli/program.h"

/* Each link has room for two sessions. Voice has 0.1 on at a time, and web 0.9. */
#define STORED "\"$ROOT/tests/cli/stored/0.3/tcp\""
#define MODEL STORED "/network.csv --traffic " STORED "/traffic.csv --buffer 0"

static void refuses(const char *row, const char *message) {
    write_scratch_file("row.csv", row);
    assert_mentions(
        run_script(
            1,
            "(echo route,rate,load,beta,model,sources,transport,priority; cat row.csv) >bad.csv; "
            "buftail info net.graphml --traffic bad.csv")
            .err,
        message);
}

static void bad_columns_name_their_line(void **state) {
    (void)state;
    refuses("a,1,1,1,,,sctp,\n", "bad.csv:2: transport 'sctp' is unknown");
    refuses("a,1,1,1,,,,1\na,1,1,1,,,,46\n", "bad.csv:3: priority '46' is unknown");
    refuses("a,1,1,1,onoff,3,tcp,\n", "needs the model sessions");
}

/* P(Poisson(0.1) > 2) is 1.5e-4. */
static void gates_judge_a_level_a_class_or_a_throughput(void **state) {
    (void)state;
    run_script(3, "buftail risk " MODEL " --max-overflow 1e-3");
    assert_mentions(run_script(0, "buftail risk " MODEL " --max-overflow 1e-3 --priority EF").out,
                    "Gate passed: for priority 1");
    run_script(3, "buftail risk " MODEL " --max-overflow 1e-4 --class voice");
    run_script(0, "buftail failures " MODEL " --max-overflow 1e-3 --class voice");
    run_script(0, "buftail risk " MODEL " --min-throughput 30%");
    assert_mentions(run_script(3, "buftail risk " MODEL " --min-throughput 0.99G").out,
                    "the throughput of 'web'");
    assert_mentions(run_script(3, "buftail whatif " MODEL " --scale 2 --min-throughput 1M").out,
                    "unstable");
    assert_mentions(run_script(2, "buftail risk " MODEL " --priority 3").err,
                    "no class has priority 3");
    assert_mentions(run_script(2, "buftail risk " MODEL " --class voice --min-throughput 1M").err,
                    "no class that was asked for");
}

static void a_failure_can_miss_a_throughput(void **state) {
    (void)state;
    write_scratch_file("links.csv", "source,target,capacity\nA,B,10G\nA,C,1G\nC,B,1G\n");
    write_scratch_file("web.csv", "source,target,rate,load,beta,duration\nA,B,1G,0.5G,1,1\n");
    assert_mentions(
        run_script(
            3, "buftail failures links.csv --traffic web.csv --transport tcp --min-throughput 0.6G")
            .out,
        "fails, 500M, is below 600M");
}

static void a_load_at_capacity_is_unstable(void **state) {
    (void)state;
    write_scratch_file("web.csv", "route,rate,load,beta,duration\nA>B,1G,2G,1,1\n");
    const char *json =
        run_script(0, "buftail risk " STORED
                      "/network.csv --traffic web.csv --transport tcp --format json | tr -d ' \\n'")
            .out;
    assert_mentions(json, "\"status\":\"unstable\"");
    assert_mentions(json, "\"unstable\":true,\"throughput\":null");
}

/* M/M/c with a load of 1 has more than c sessions for 5.1e-3 of the time if c is 4, and 7.7e-4 if
 * it is 5. */
static void size_needs_no_buffer(void **state) {
    (void)state;
    write_scratch_file("web.csv", "route,rate,load,beta,duration\nA>B,1G,1G,1,1\n");
    assert_mentions(
        run_script(
            0, "buftail size " STORED
               "/network.csv --traffic web.csv --transport tcp --max-overflow 1e-3 --format csv")
            .out,
        "A>B,2000000000,5");
}

static void what_does_not_apply_is_refused_by_name(void **state) {
    (void)state;
    assert_mentions(run_script(1, "buftail risk " MODEL " --windows 1h").err,
                    "class 'web' slows down");
    assert_mentions(run_script(1, "buftail size " MODEL " --max-loss 1e-6").err, "no packet loss");
    assert_mentions(run_script(1, "buftail analyze " MODEL " --min-exponent 1").err, "proved only");
    assert_mentions(run_script(0, "buftail analyze " MODEL).err, "need not hold");
    assert_mentions(run_script(1, "buftail mux " STORED "/traffic.csv --capacity 2G").err,
                    "fixed rates");
}

static void a_stored_model_keeps_its_columns(void **state) {
    (void)state;
    run_script(
        0,
        "buftail risk " MODEL " --format csv >files.csv && buftail risk " STORED
        "/saved.graphml --format csv | cmp - files.csv && grep -q priority_1_overflow files.csv");
}

static void fit_writes_the_transport_of_most_bits(void **state) {
    (void)state;
    write_scratch_file(
        "flows.csv",
        "class,start,duration,bytes,proto,dport\nweb,0,1,9000,TCP,80\nweb,1,1,7000,UDP,53\n"
        "call,2,1,500,17,5004\nvideo,3,1,800,17,443\n");
    assert_string_equal(
        run_script(
            0, "buftail fit flows.csv --format csv | tr -d '\\r' | sed 's/,.*,/ /' | sort | xargs")
            .out,
        "call udp name transport video tcp web tcp\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {script_test(bad_columns_name_their_line),
                                       script_test(gates_judge_a_level_a_class_or_a_throughput),
                                       script_test(a_failure_can_miss_a_throughput),
                                       script_test(a_load_at_capacity_is_unstable),
                                       script_test(size_needs_no_buffer),
                                       script_test(what_does_not_apply_is_refused_by_name),
                                       script_test(a_stored_model_keeps_its_columns),
                                       script_test(fit_writes_the_transport_of_most_bits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
