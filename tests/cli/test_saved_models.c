/* A model saved as GraphML gives the same analysis, whatever its names and links are like. */
#include "tests/cli/program.h"

#include <string.h>

#define AWKWARD "awkward.graphml --traffic awkward.csv --link-capacity 20"

/* Parallel links, equal-cost paths, a one-way link, markup, and values that defy their type. */
static void write_awkward_model(void) {
    write_scratch_file(
        "awkward.graphml",
        "<graphml><key id='l' for='node' attr.name='label'/>"
        "<key id='p' for='node' attr.name='people' attr.type='int'/>"
        "<key id='n' for='node' attr.name='capacity'/>"
        "<key id='b' for='edge' attr.name='bandwidth'/>"
        "<key id='k' for='edge' attr.name='key' attr.type='int'/>"
        "<graph edgedefault='undirected'>"
        "<node id='class1'><data key='l'>&lt;b&gt;R&amp;D \"x\"</data><data "
        "key='p'>many</data></node>"
        "<node id='2'><data key='l'>=1+1</data><data key='n'>25</data></node>"
        "<node id='3'><data key='l'>東京</data><data key='p'>14000000</data></node><node id='4'/>"
        "<edge source='class1' target='2'><data key='b'>10</data><data key='k'>0</data></edge>"
        "<edge source='2' target='class1'><data key='b'>15</data><data key='k'>0</data></edge>"
        "<edge source='2' target='3'/><edge source='class1' target='4'/>"
        "<edge source='4' target='3' directed='true'/></graph></graphml>");
    write_scratch_file("awkward.csv", "name,route,source,target,rate,load,beta,model,sources\n"
                                      "\"@sum, \"\"x\"\"\",,class1,3,3,7,0.3,,\n"
                                      "back,3>2>class1,,,2,4,0.7,onoff,8\n"
                                      "light,4>3,,,1,3,inf,,\n");
}

static void saved_models_give_the_same_analysis(void **state) {
    (void)state;
    write_awkward_model();
    run_script(0, "for model in \"$TANDEM\" '" AWKWARD "' '" AWKWARD " --routing single'"
                  "    'awkward.graphml --link-capacity 20 --gravity 0.55 --rate 1 --beta 0.3'; do"
                  "  buftail analyze $model --format csv | sort >first &&"
                  "  buftail analyze $model -o saved.graphml &&"
                  "  buftail analyze saved.graphml --format csv | sort | diff first - &&"
                  "  buftail analyze saved.graphml --format graphml | diff saved.graphml - ||"
                  "  exit 1; done");
    assert_mentions(run_script(0, "buftail analyze saved.graphml").out, "synthetic");
}

static void saving_without_results_drops_the_old_ones(void **state) {
    (void)state;
    run_script(0, "buftail analyze $TANDEM -o a.graphml && buftail info a.graphml -o b.graphml &&"
                  "grep -q tail_exponent a.graphml && ! grep tail_exponent b.graphml");
}

static void networkx_reads_the_results(void **state) {
    (void)state;
    if (*run_script(0, "/usr/bin/python3 -c 'import networkx' || true").err)
        skip();
    write_awkward_model();
    write_scratch_file("read.py",
                       "import networkx as nx\n"
                       "tandem = nx.read_graphml('tandem.graphml')\n"
                       "awkward = nx.read_graphml('saved.graphml')\n"
                       "print([round(tandem.nodes[n]['kappa'], 9) for n in 'ab'])\n"
                       "print(awkward.nodes['class1']['label'], awkward.nodes['3']['people'])\n"
                       "print(awkward.number_of_edges(), awkward['4']['3']['e8']['kappa'] > 0)\n");
    assert_string_equal(run_script(0, "buftail analyze $TANDEM -o tandem.graphml &&"
                                      "buftail analyze " AWKWARD " -o saved.graphml &&"
                                      "/usr/bin/python3 read.py")
                            .out,
                        "[0.6, 1.9]\n<b>R&D \"x\" 14000000\n9 True\n");
}

static void names_stay_text(void **state) {
    (void)state;
    write_awkward_model();
    const char *csv = run_script(0, "buftail explain " AWKWARD " --format csv"
                                    " --sessions '@sum, \"x\"@2=3, back@1=1'")
                          .out;
    assert_mentions(csv, "\n'=1+1,25,");
    assert_mentions(csv, ",\"'@sum, \"\"x\"\"\",2,3,");
    assert_null(strstr(csv, "\n="));
    assert_mentions(run_script(0, "buftail analyze " AWKWARD " --format json").out,
                    "\"<b>R&D \\\"x\\\"\"");
}

static void threads_change_nothing(void **state) {
    (void)state;
    write_awkward_model();
    run_script(0, "buftail analyze " AWKWARD " --threads 1 -o one.json &&"
                  "buftail analyze " AWKWARD " --threads 5 -o five.json && cmp one.json five.json");
}

static void parallel_links_keep_their_names_when_one_has_failed(void **state) {
    (void)state;
    write_awkward_model();
    run_script(0, "buftail whatif " AWKWARD " --fail 'class1>2#1' --write-network saved.graphml");
    const char *rows = run_script(0, "buftail analyze saved.graphml --format csv").out;
    assert_mentions(rows, "=1+1#2\",");
    assert_null(strstr(rows, ">=1+1\","));
    assert_mentions(run_script(0, "buftail whatif saved.graphml --fail '2>class1#2'").out,
                    "2 removed");
    run_script(1, "buftail whatif saved.graphml --fail '2>class1#1'");
}

static void threads_that_cannot_start_are_done_without(void **state) {
    (void)state;
    if (*run_script(0, "(ulimit -v 500000; buftail --version) || true").err)
        skip(); /* AddressSanitizer reserves far more */
    run_script(0, "buftail failures $TANDEM --threads 1 >one; ulimit -s 8192; ulimit -v 500000;"
                  "buftail failures $TANDEM --threads 1000 | cmp one");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(saved_models_give_the_same_analysis),
        script_test(saving_without_results_drops_the_old_ones),
        script_test(networkx_reads_the_results),
        script_test(names_stay_text),
        script_test(threads_change_nothing),
        script_test(parallel_links_keep_their_names_when_one_has_failed),
        script_test(threads_that_cannot_start_are_done_without),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
