/* Help, options and exit statuses. */
#include "tests/cli/program.h"

static void help_and_version_go_to_standard_output(void **state) {
    (void)state;
    assert_string_equal(run_script(0, "buftail --version").out, "buftail " BUFTAIL_VERSION "\n");
    assert_mentions(run_script(0, "buftail --help").out, "  analyze ");
    assert_mentions(run_script(0, "buftail help explain").out, "--sessions CLASS=N");
    assert_mentions(run_script(0, "buftail analyze missing --nonsense -h").out, "--min-exponent K");
    assert_mentions(run_script(2, "buftail").err, "Usage:");
}

static void every_command_has_help_that_fits_the_page(void **state) {
    (void)state;
    run_script(
        0, "for name in $(buftail --help | sed -n '/^Commands/,/^$/s/^  \\([a-z]*\\).*/\\1/p')\n"
           "do buftail $name --help >help && grep -q \"^  buftail $name \" help &&"
           "   ! grep '.\\{101\\}' help || exit 1; done; test -s help");
}

static void bad_usage_is_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"buftail analyse net.graphml", "did you mean 'analyze'?"},
        {"buftail net.graphml", "the command comes first"},
        {"buftail analyze", "needs a file"},
        {"buftail analyze net.graphml traffic.csv", "after --traffic"},
        {"buftail analyze net.graphml --trafic x", "did you mean --traffic?"},
        {"buftail analyze net.graphml -traffic x", "did you mean --traffic?"},
        {"buftail analyze net.graphml --min_exponent=2", "did you mean --min-exponent?"},
        {"buftail analyze net.graphml --fromat json", "did you mean --format?"},
        {"buftail info net.graphml --min-exponent 2", "it belongs to analyze"},
        {"buftail analyze net.graphml --traffic --all", "--traffic needs a value"},
        {"buftail analyze $TANDEM --traffic other.csv", "given twice"},
        {"buftail analyze $TANDEM -o", "-o needs a value"},
        {"buftail analyze $TANDEM --all=yes", "takes no value"},
        {"buftail analyze $TANDEM --threads 0", "must be at least 1"},
        {"buftail analyze $TANDEM --threads 1.5", "whole number"},
        {"buftail analyze $TANDEM --effort -1", "must be above 0"},
        {"buftail analyze $TANDEM --min-exponent inf", "must be finite"},
        {"buftail optimize $TANDEM --target 0", "must be above 0"},
        {"buftail analyze $TANDEM --routing best", "choose one of"},
        {"buftail analyze missing.graphml --format pdf", "no format 'pdf'"},
        {"buftail analyze $TANDEM -o ./traffic.csv", "is an input"},
        {"buftail explain $TANDEM --queue a -o out.graphml", "no format 'graphml'"},
        {"touch plan; buftail whatif $TANDEM --scenario plan -o plan", "is an input"},
        {"buftail whatif $TANDEM --new-network plan --write-network plan", "is an input"},
        {"buftail whatif $TANDEM --new-traffic plan -o ./plan", "is an input"},
        {"buftail optimize $TANDEM --write-network x --write-scenario x", "two outputs"},
        {"buftail mux traffic.csv --network net.graphml", "either"},
        {"buftail explain $TANDEM", "needs --queue"},
        {"buftail explain $TANDEM --sessions two=1.5", "whole number"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct script_output output = run_script(2, cases[i][0]);
        assert_mentions(output.err, cases[i][1]);
        assert_string_equal(output.out, "");
    }
}

static void bad_input_is_named(void **state) {
    (void)state;
    write_scratch_file("bad.csv", "route,rate,load,beta\na,3,3,0.6\na>c,4,2,0.3\n");
    static const char *const cases[][2] = {
        {"buftail analyze missing.graphml", "missing.graphml"},
        {"head -n 3 net.graphml >cut.graphml; buftail info cut.graphml", "cut.graphml:"},
        {"iconv -t UTF-32 net.graphml | buftail info -", "is in UTF-32"},
        {"iconv -t UTF-32BE net.graphml | buftail info -", "is in UTF-32"},
        {"buftail info net.graphml --capacity-attr mbps", "no link or node"},
        {"buftail analyze net.graphml --traffic bad.csv", "bad.csv:3:"},
        {"buftail analyze $TANDEM --queue nowhere", "nowhere"},
        {"buftail explain $TANDEM --sessions tow=1", "unknown class 'tow'; did you mean 'two'?"},
        {"buftail explain $TANDEM --sessions two=1,two=2", "listed twice"},
        {"buftail explain $TANDEM --sessions two@2=1", "no path 2"},
        {"buftail explain $TANDEM --sessions two=99999999999999999999", "at most"},
        {"buftail analyze missing.graphml -o no/such/folder.json", "cannot write"},
        {"buftail analyze missing.graphml -o .", "is a folder"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct script_output output = run_script(1, cases[i][0]);
        assert_mentions(output.err, cases[i][1]);
        assert_string_equal(output.out, "");
    }
}

static void the_gate_sets_the_status_and_still_reports(void **state) {
    (void)state;
    assert_mentions(run_script(0, "buftail analyze $TANDEM --min-exponent 0.6").out, "Gate passed");
    assert_mentions(run_script(3, "buftail analyze $TANDEM --min-exponent=0.61").out,
                    "Gate FAILED");
    run_script(0, "buftail analyze $TANDEM --min-exponent 1.9 --queue b");
    run_script(0, "buftail analyze $TANDEM --min-exponent 0");
    assert_mentions(run_script(3, "buftail analyze $TANDEM --min-exponent 1 -o out.json").err,
                    "the weakest tail exponent, 0.6, is below 1");
    assert_mentions(run_script(0, "cat out.json").out, "\"passes\": false");
}

static void the_network_may_come_from_standard_input_or_start_with_a_dash(void **state) {
    (void)state;
    assert_mentions(run_script(0, "buftail info - <net.graphml").out, "2 nodes, 1 link");
    assert_mentions(run_script(0, "cp net.graphml ./-h; buftail info -- -h").out, "2 nodes");
}

static void a_release_sets_the_exponent_and_is_explained(void **state) {
    (void)state;
    const char *table =
        run_script(3,
                   "buftail analyze \"$ROOT/examples/release.graphml\" --queue b --min-exponent 1")
            .out;
    assert_mentions(table, "Queue b has tail exponent 0.5. It overloads when a backlog upstream");
    assert_mentions(
        run_script(0, "buftail explain \"$ROOT/examples/release.graphml\" --queue b").out,
        "from 4.5 to 0.5");
}

static void the_last_value_of_an_option_counts(void **state) {
    (void)state;
    struct script_output output =
        run_script(0, "buftail explain $TANDEM --queue a --format json --queue b --format table");
    assert_mentions(output.out, "Queue b has");
    assert_mentions(output.err, "--queue is given twice; taking 'b' rather than 'a'");
    assert_string_equal(run_script(0, "buftail info $TANDEM --traffic traffic.csv").err, "");
}

static void names_may_differ_in_case_and_arrows(void **state) {
    (void)state;
    run_script(0, "buftail explain $TANDEM --sessions two=2 >plain &&"
                  "buftail explain $TANDEM --sessions TWO@1=2 | cmp plain");
    assert_mentions(run_script(0, "buftail whatif $TANDEM --scale Two=0 --format csv").out,
                    "better");
    assert_mentions(run_script(0, "buftail whatif $TANDEM --fail 'A -> B'").err, "1 class without");
}

static void a_unique_label_wins_over_another_nodes_id(void **state) {
    (void)state;
    write_scratch_file("ids.graphml", "<graphml><graph><node id='1' capacity='5'/>"
                                      "<node id='2' label='1' capacity='7'/></graph></graphml>");
    write_scratch_file("ids.csv", "route,rate,load,beta\n1,1,1,0.5\n");
    struct script_output output =
        run_script(0, "buftail analyze ids.graphml --traffic ids.csv --format csv");
    assert_mentions(output.out, "\n1,1,7,1,");
    assert_mentions(output.out, "\n1 (1),1 (1),5,0,");
    assert_mentions(output.err, "labels count before ids");
}

static void every_command_warns_of_mixed_units(void **state) {
    (void)state;
    run_script(0, "for command in info analyze 'explain --sessions two=1' 'whatif --scale 1'"
                  "    failures 'failures --scenarios-only' 'size --target 2' optimize; do"
                  "  buftail $command $TANDEM --capacity-unit Gbps 2>err &&"
                  "  test $(grep -c 'same units' err) = 1 || exit 1; done");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_and_version_go_to_standard_output),
        cmocka_unit_test(every_command_has_help_that_fits_the_page),
        cmocka_unit_test(bad_usage_is_named),
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(the_gate_sets_the_status_and_still_reports),
        cmocka_unit_test(a_release_sets_the_exponent_and_is_explained),
        cmocka_unit_test(the_network_may_come_from_standard_input_or_start_with_a_dash),
        cmocka_unit_test(the_last_value_of_an_option_counts),
        cmocka_unit_test(names_may_differ_in_case_and_arrows),
        cmocka_unit_test(a_unique_label_wins_over_another_nodes_id),
        cmocka_unit_test(every_command_warns_of_mixed_units),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
