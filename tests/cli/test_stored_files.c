/* Files stored with a release must open in every later one. Never edit tests/cli/stored; add a
 * folder for each release whose formats differ. */
#include "tests/cli/program.h"

#define IN_VERSION_0_1 "cd \"$ROOT/tests/cli/stored/0.1\" && "

/* A>B has 7G spare for sessions of 4G and beta 0.5. B>A has 6G spare for sources that add 3G each
 * at beta 0.3, so that two of them only reach its capacity. */
static void assert_stored_exponents(const char *script) {
    const char *rows = run_script(0, script).out;
    assert_mentions(rows, "A>B,A,10000000000,3000000000,exact,1,1,1,false,2 x web");
    assert_mentions(rows, "B>A,B,10000000000,4000000000,exact,0.9,0.9,0.9,true,3 x copies");
}

static void a_network_and_its_traffic_open(void **state) {
    (void)state;
    assert_stored_exponents(IN_VERSION_0_1
                            "buftail analyze network.graphml --traffic traffic.csv --format csv");
}

static void a_written_model_opens(void **state) {
    (void)state;
    assert_stored_exponents(IN_VERSION_0_1 "buftail analyze saved.graphml --format csv");
}

/* It moves web to A>C, which has 37G spare. */
static void a_written_scenario_opens(void **state) {
    (void)state;
    assert_mentions(run_script(0, IN_VERSION_0_1
                               "buftail whatif saved.graphml --scenario scenario.csv --format csv")
                        .out,
                    "5,5,exact,40000000000,3000000000,10 x web");
}

#define IN_VERSION_0_2 "cd \"$ROOT/tests/cli/stored/0.2\" && "

static void times_and_infinities_open(void **state) {
    (void)state;
    const char *table =
        run_script(0, IN_VERSION_0_2 "buftail info buffers.graphml | tr -s ' '").out;
    assert_mentions(table, "3 links, 4 queues");
    assert_mentions(table, "A>B 10G 50 ms (62.5 MB)");
    assert_mentions(table, "B>C 1G 32 MB (256 ms)");
}

/* A>B has 9.5G spare, which five sessions of the fast band, at 2G and beta 0.39, exceed. */
static void bare_demands_and_a_banded_mix_open(void **state) {
    (void)state;
    assert_mentions(
        run_script(0, IN_VERSION_0_2 "buftail analyze demands.graphml --mix bands.csv --format csv")
            .out,
        "5 x A to C/all/2G");
}

/* A sends 2G and then 4G to B. The demands were written by `demands` from those counters. */
static void counters_and_their_demands_open(void **state) {
    (void)state;
    assert_mentions(run_script(0, "cd \"$ROOT/tests/cli/stored/0.3/time\" && buftail demands "
                                  "network.csv --counters counters.csv --interfaces interfaces.csv "
                                  "| tr -s ' '")
                        .out,
                    "A>B 3G ");
    assert_mentions(run_script(0, "cd \"$ROOT/tests/cli/stored/0.3/time\" && buftail info "
                                  "network.csv --series demands.csv --format json")
                        .out,
                    "2026-03-01T00:10:00+01:00");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(counters_and_their_demands_open),
        script_test(times_and_infinities_open),
        script_test(bare_demands_and_a_banded_mix_open),
        script_test(a_network_and_its_traffic_open),
        script_test(a_written_model_opens),
        script_test(a_written_scenario_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
