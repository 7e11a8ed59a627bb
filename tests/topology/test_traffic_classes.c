/* Routes, models, defaults, mixes and matrices. */
#include "api/options/reading.h"
#include "tests/topology/traffic_files.h"
#include "topology/traffic/traffic.h"

#include <math.h>

static void set_defaults(struct scratch *scratch) {
    assert_true(buftail_option_set(scratch->ctx, "rate", "2"));
    assert_true(buftail_option_set(scratch->ctx, "beta", "0.5"));
}

static void reads_routes_and_names_classes(void **state) {
    struct scratch *scratch = *state;
    set_defaults(scratch);
    assert_traffic(traffic_from_text(scratch, "name,route,source,target,load\n"
                                              ",A > New York>B,,,1\n"
                                              ",A->C → B,A,B,2\n"
                                              "web,C > x>y > A,,,3\n"
                                              "web,B,,,4\n"
                                              ",,C,C,5\n"),
                   "A to B|A,New York,B|1|2|0.5;A to B#2|A,C,B|2|2|0.5;web|C,x>y,A|3|2|0.5;"
                   "web#2|B|4|2|0.5;C|C|5|2|0.5;");
    assert_contains(scratch->warnings, ":5: numbered 1 repeated class name");
}

static void derives_loads_and_betas(void **state) {
    struct scratch *scratch = *state;
    assert_true(buftail_option_set(scratch->ctx, "duration", "10"));
    buftail_model *model =
        traffic_from_text(scratch, "route,rate,alpha,load,arrivals (per min),duration (ms)\n"
                                   "A,5,1.4,,120,3000\nB,5,2,NA,60,\nC,5,inf,40,120,\n");
    assert_near(model->classes[2].duration, 4, 1e-15);
    assert_traffic(model, "A|A|30|5|0.4;B|B|50|5|1;C|C|40|5|inf;");
}

static void reads_every_model_without_routes(void **state) {
    struct scratch *scratch = *state;
    struct traffic_request request = read_traffic_request(scratch->ctx);
    buftail_model *model = traffic_load_classes(
        scratch->ctx,
        scratch_file(scratch, "model,sources,rate,load,beta,duration,burst,route\n"
                              "On-Off,10,2,5,1.5,3,,Nowhere\nregulated,4,9,4,,,2 "
                              "kB\nbursts,,,0.3,inf,,7\n,,1,2,0.5\n"),
        &request);
    assert_succeeds(scratch->ctx, model);
    const struct traffic_class *read = model->classes;
    assert_int_equal(model->class_count, 4);
    assert_true(read[0].model == TRAFFIC_ONOFF && read[0].sources == 10 && read[0].duration == 3);
    assert_true(read[1].model == TRAFFIC_REGULATED && read[1].burst == 16000 &&
                isinf(read[1].beta));
    assert_true(read[2].model == TRAFFIC_BURSTS && read[2].burst == 7 && read[2].load == 0.3);
    assert_true(read[3].model == TRAFFIC_SESSIONS && read[3].source == NONE &&
                isnan(read[3].duration));
    assert_string_equal(read[3].name, "class 4");
    buftail_model_free(model);
}

static void reads_named_fields(void **state) {
    static const struct attribute fields[] = {{"Load (kbps)", NULL, "3"},
                                              {"x", NULL, "?"},
                                              {"rate", NULL, " "},
                                              {"src", NULL, "A"},
                                              {"dst", NULL, " B "}};
    struct scratch *scratch = *state;
    assert_true(is_class_field("Load (kbps)") && !is_class_field("x"));
    assert_true(fields_describe_class(fields, 5) && !fields_describe_class(fields, 4));
    set_defaults(scratch);
    buftail_model *model = traffic_nodes(scratch);
    struct traffic_request request = read_traffic_request(scratch->ctx);
    struct traffic_builder *builder = traffic_builder_open(scratch->ctx, model, &request);
    assert_succeeds(scratch->ctx, traffic_add_fields(builder, fields, 5, (struct origin){0}));
    traffic_builder_close(builder);
    assert_traffic(model, "A to B|A..B|3000|2|0.5;");
}

static void refuses_bad_classes(void **state) {
#define BASIC "route,load,rate,beta\n"
#define FULL "route,load,rate,beta,alpha,arrivals,duration,model,sources,target\n"
    static const struct refusal refusals[] = {
        {BASIC "A>B>a,1,2,3", ":2: route 'A>B>a' visits 'A' twice"},
        {BASIC "A>New Yrok,1,2,3", "New York"},
        {BASIC "A>>B,1,2,3", "empty step"},
        {BASIC "A>,1,2,3", "empty step"},
        {BASIC ",1,2,3", "no route and no source"},
        {BASIC "A,,2,3", "has no load"},
        {BASIC "A,1,,3", "--rate"},
        {BASIC "A,1,2,", "--beta"},
        {BASIC "A,-1,2,3", "load '-1' must be 0 or more"},
        {BASIC "A,inf,2,3", "load 'inf' must be finite"},
        {BASIC "A,nan,2,3", "load 'nan'"},
        {BASIC "A,1,0,3", "rate '0' must be above 0"},
        {BASIC "A,1,2,0", "beta '0' must be above 0"},
        {FULL "A,1,2,,1", "alpha '1' must be above 1"},
        {FULL "A,1,2,0.5,2.5", "is not 1 + beta"},
        {FULL "A,,2,1,,3", "need a mean duration"},
        {FULL "A,1,2,1,,3,4", "disagrees with the 24"},
        {FULL "A,1,2,1,,,,fluid", "model 'fluid' is unknown"},
        {FULL "A,1,2,1,,,,onoff", "number of sources"},
        {FULL "A,1,2,1,,,,onoff,2.5", "whole number"},
        {FULL "A,7,2,1,,,,onoff,3", "below sources x rate = 6"},
        {FULL "A,1,2,,,,,regulated,3", "'burst'"},
        {FULL "A>B,1,2,1,,,,,,C", "target 'C' is not that end"},
        {"route,rate\nA,1", "no column 'load'"},
        {"name,share,rate\nweb,1,1", "--mix"},
        {0}};
    assert_traffic_refused(*state, refusals);
}

static void use_mix(struct scratch *scratch, const char *text) {
    assert_true(buftail_option_set(scratch->ctx, "mix", scratch_file(scratch, text)));
}

static void splits_demands_by_a_mix(void **state) {
    static const char *const mixes[] = {
        "name,share,rate,beta\nweb,0.75,1,\nbulk,0.25,7,1.5\nnone,0,1,1",
        "Profile;Share (%);Rate;Alpha\nweb;75;1\nbulk;25;7;2,5",
        "name,load,rate,beta\nweb,3G,1,\nbulk,1G,7,1.5"};
    struct scratch *scratch = *state;
    set_defaults(scratch);
    for (size_t i = 0; i < COUNT_OF(mixes); i++) {
        use_mix(scratch, mixes[i]);
        assert_traffic(
            traffic_from_text(scratch, "route,load,rate,beta\nA,8,,\nB,4,3,\nC,1,9,9"),
            "A/web|A|6|1|0.5;A/bulk|A|2|7|1.5;B/web|B|3|3|0.5;B/bulk|B|1|3|1.5;C|C|1|9|9;");
        assert_string_equal(scratch->warnings,
                            "--rate is not used, since the profiles of --mix have their own\n");
    }
}

static void warns_of_odd_shares_and_an_unused_mix(void **state) {
    struct scratch *scratch = *state;
    use_mix(scratch, "name,share,rate,beta\nweb,0.5,1,1\nTotal,0.5,1,1");
    assert_traffic(traffic_from_text(scratch, "route,load,rate,beta\nA,1,2,3"), "A|A|1|2|3;");
    assert_contains(scratch->warnings, "the shares add up to 0.5");
    assert_contains(scratch->warnings, ":3: skipped this line of totals");
    assert_contains(scratch->warnings, "--mix is not used");
}

static void reads_each_form_of_matrix(void **state) {
    static const char *const forms[] = {
        ",A,B,C\nA,0,1000,\nB,2500,0,0\nC,0,3000,0\n",
        "A,B,C\nA,0,1000,0\nB,2500,0,0\nC,0,3000,0\n",
        "A,B,C\n0,1000,0\n2500,0,0\n0,3000,0\n",
        "March\n;from/to (kbps);c;a;b;Sum\n;a;-;x;1;1\n;b;-;2,5;x\n;c;x;-;3\n;Total;0;2,5;4",
        "kbit/s\tA\tB\tC\nA\t9\t1\t0\nB\t2.5\t9\t0\nC\t0\t3000 bps\t9\n",
    };
    struct scratch *scratch = *state;
    set_defaults(scratch);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_traffic(traffic_from_text(scratch, forms[i]),
                       "A to B|A..B|1000|2|0.5;B to A|B..A|2500|2|0.5;C to B|C..B|3000|2|0.5;");
    assert_contains(scratch->warnings, "skipped 3 zero demands");
    assert_contains(scratch->warnings, "skipped 3 demands on the matrix's diagonal");
}

static void questions_odd_matrices(void **state) {
    static const struct refusal refusals[] = {
        {",A,B,Zürch\nA,0,1,1\n", "Zürich"},
        {",A,B,a\nA,0,1,1\n", "'a' heads a second column"},
        {",A,B\nA,0,1\nA,0,1\n", ":3: 'A' heads a second row"},
        {",A,B\nA,0,1\n,1,0\n", ":3: a row of the demand matrix has no heading"},
        {",A,B\nA,0,-1\n", "load '-1'"},
        {",A,B\nA,0,1,5\n", "column 4"},
        {"A,B\n0,1\n", "2 columns, but 1 row"},
        {0}};
    struct scratch *scratch = *state;
    set_defaults(scratch);
    assert_traffic_refused(scratch, refusals);
    buftail_model_free(traffic_from_text(scratch, ",A,B,C\nA,,1,1\nB,,,1\nC\n"));
    assert_contains(scratch->warnings, "only one triangle");
    buftail_model_free(traffic_from_text(scratch, ",A,B,C\nA,,1,1\n"));
    assert_contains(scratch->warnings, "not square");
}

static void routes_that_start_alike_stay_apart(void **state) {
    assert_traffic(
        traffic_from_text(*state, "name,route,load,rate,beta\na,A>B>C,1,1,1\nb,A>B,1,1,1\nc,A>B>x>"
                                  "y,1,1,1\nd,A>B>x>y>C,1,1,1\ne,A>C>B,1,1,1\n"),
        "a|A,B,C|1|1|1;b|A,B|1|1|1;c|A,B,x>y|1|1|1;d|A,B,x>y,C|1|1|1;e|A,C,B|1|1|1;");
    static const struct refusal refusals[] = {
        {"route,load,rate,beta\nA>B>C,1,1,1\nA>B>A,1,1,1\n", ":3: route 'A>B>A' visits"},
        {"route,load,rate,beta\nA>B>C,1,1,1\nA>B>,1,1,1\n", "empty step"},
        {0}};
    assert_traffic_refused(*state, refusals);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(routes_that_start_alike_stay_apart),
        scratch_test(reads_routes_and_names_classes),
        scratch_test(derives_loads_and_betas),
        scratch_test(reads_every_model_without_routes),
        scratch_test(reads_named_fields),
        scratch_test(refuses_bad_classes),
        scratch_test(splits_demands_by_a_mix),
        scratch_test(warns_of_odd_shares_and_an_unused_mix),
        scratch_test(reads_each_form_of_matrix),
        scratch_test(questions_odd_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
