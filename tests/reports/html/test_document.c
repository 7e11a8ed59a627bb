/* The HTML file as the program writes it. The *.test.js files beside this one use it in a browser.
 */
#include "tests/cli/program.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

static json_t *page_data(const char *page) {
    static const char start[] = "<script id=\"data\" type=\"application/json\">";
    const char *text = strstr(page, start);
    assert_non_null(text);
    text += strlen(start);
    json_t *data = json_loadb(text, strcspn(text, "<"), 0, NULL);
    assert_non_null(data);
    return data;
}

static const buftail_value *at(const json_t *data, const char *path) {
    return value_at_path((const buftail_value *)data, path);
}

static void assert_number(const json_t *data, const char *path, double expected) {
    assert_true(fabs(buftail_value_number(at(data, path)) - expected) < 1e-9);
}

/* Under J = 4 x two + 1 x three, queue a gets 21; see tandem_model. */
static void the_story_has_the_fixed_point(void **state) {
    (void)state;
    json_t *data = page_data(run_script(0, "buftail analyze $TANDEM --queue b --format html").out);
    assert_string_equal(buftail_value_text(at(data, "result.queues.0.sessions.0.class")), "two");
    assert_number(data, "stories.0.0.input", 10.0 * 18 / 21 + 3.5);
    assert_number(data, "stories.0.0.rates.0.scaled_rate", 4 * 10.0 / 21);
    assert_number(data, "stories.0.0.rates.0.throttles.1.scale", 10.0 / 21);
    assert_number(data, "stories.0.0.rates.1.scaled_rate", 1);
    json_decref(data);
}

static void markup_in_a_name_stays_text(void **state) {
    (void)state;
    write_scratch_file("odd.csv", "name,route,rate,load,beta\n</script><u>&,a,8,3,0.5\n");
    const char *page =
        run_script(0, "buftail analyze net.graphml --traffic odd.csv --format html").out;
    assert_null(strstr(page, "<u>"));
    assert_mentions(page, "1 x &#60;/script&#62;&#60;u&#62;&#38;");
    json_t *data = page_data(page);
    assert_string_equal(buftail_value_text(at(data, "result.queues.0.sessions.0.class")),
                        "</script><u>&");
    json_decref(data);
}

static void a_new_network_shares_the_nodes_that_it_keeps(void **state) {
    (void)state;
    json_t *data = page_data(
        run_script(0, "sed 's|</graph>|<node id=\"c\"/><edge source=\"b\" target=\"c\"/>&|' "
                      "net.graphml >new.graphml && "
                      "buftail whatif $TANDEM --new-network new.graphml --format html")
            .out);
    assert_int_equal(buftail_value_size(at(data, "nodes")), 3);
    assert_int_equal(buftail_value_size(at(data, "networks.0.nodes")), 2);
    assert_number(data, "networks.1.links.1.from", 1);
    assert_number(data, "networks.1.links.1.to", 2);
    json_decref(data);
}

/* One session overloads the queue, so a tiny buffer overflows 1 - exp(-0.1) of the time. */
static void buffers_and_durations_bring_the_quick_estimate(void **state) {
    (void)state;
    write_scratch_file("one.graphml", "<graphml><graph><node id='a'/></graph></graphml>");
    write_scratch_file("one.csv", "route,rate,load,beta\na,2,0.2,0.5\n");
#define ONE "buftail analyze one.graphml --traffic one.csv --node-capacity 1 --format html "
    json_t *data = page_data(run_script(0, ONE "--buffer 0.001 --duration 100").out);
    assert_in_range(1000 * buftail_value_number(at(data, "estimates.0.0.overflow")), 65, 140);
    json_decref(data);
    static const char *const lacking[] = {ONE "--buffer 0.001", ONE "--duration 100"};
    for (size_t i = 0; i < sizeof lacking / sizeof *lacking; i++) {
        data = page_data(run_script(0, lacking[i]).out);
        assert_int_equal(buftail_value_size(at(data, "estimates.0")), 0);
        json_decref(data);
    }
}

static void too_many_kinds_of_session_go_without_the_quick_estimate(void **state) {
    (void)state;
    write_scratch_file("one.graphml", "<graphml><graph><node id='a'/></graph></graphml>");
    const char *page = run_script(0, "(echo route,rate,load,beta,duration; seq 20001 | "
                                     "sed 's/^/a,2,1e-5,0.5,/') >one.csv && " ONE "--buffer 1")
                           .out;
    json_t *data = page_data(page);
    assert_int_equal(buftail_value_size(at(data, "estimates.0")), 0);
    json_decref(data);
}

static void the_page_names_its_files_and_options(void **state) {
    (void)state;
    const char *page =
        run_script(
            0, "cp net.graphml '<u>.graphml' && echo 'route,rate,load,beta\na,8,3,0.5' >t.csv && "
               "buftail whatif '<u>.graphml' --traffic t.csv --scale 1.1 --scale '*=1.2' "
               "--undirected --format html")
            .out;
    assert_mentions(page, "<dt>Files</dt><dd><code>&#60;u&#62;.graphml</code>");
    assert_mentions(page, "<code>--scale 1.1</code>");
    assert_mentions(page, "*=1.2");
    assert_mentions(page, "<code>--undirected</code>");
    assert_null(strstr(page, "<u>"));
}

static void the_file_is_the_same_for_any_number_of_threads(void **state) {
    (void)state;
    run_script(0, "cd \"$ROOT\"/examples && for threads in 1 3; do "
                  "buftail analyze abilene.graphml --traffic abilene.csv --threads $threads "
                  "-o \"$OLDPWD\"/$threads.html; done && cd \"$OLDPWD\" && cmp 1.html 3.html");
}

static void a_command_without_a_page_says_so(void **state) {
    (void)state;
    assert_mentions(run_script(2, "buftail info net.graphml -o out.html").err,
                    "info has no format 'html'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        script_test(the_story_has_the_fixed_point),
        script_test(markup_in_a_name_stays_text),
        script_test(a_new_network_shares_the_nodes_that_it_keeps),
        script_test(buffers_and_durations_bring_the_quick_estimate),
        script_test(too_many_kinds_of_session_go_without_the_quick_estimate),
        script_test(the_page_names_its_files_and_options),
        script_test(the_file_is_the_same_for_any_number_of_threads),
        script_test(a_command_without_a_page_says_so)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
