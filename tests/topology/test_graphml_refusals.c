/* Files and options that are refused, and what the messages say. */
#include "tests/topology/sample.h"
#include "topology/size_limits.h"

#include <libxml/xmlversion.h>
#include <stdlib.h>

static void assert_all_refused(const char *const (*cases)[2], size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_refused(cases[i][0], NULL, BUFTAIL_BAD_INPUT, cases[i][1]);
}

static void refuses_bad_xml(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {" \n", "the file is empty"},
        {"name,route\nweb,a>b\n", "traffic goes after --traffic"},
        {"<other/>", ":1: the file starts with <other>"},
        {"<graphml>\n<graph>\n<node id='a'>\n</graph>", ":4: malformed XML"},
        {"\n\n<graphml>\n<graph>\n<node id='a'/>", "cut short"},
        {GRAPH("<node id='R&D'/>"), "& as &amp;"},
        {GRAPH("<node id='Z\xFCrich'/>"), "save the file as UTF-8"},
        {"<?xml version='1.0' encoding='windows-1250'?>" GRAPH("<node id='\x81'/>"),
         "save the file as UTF-8"},
        {"<?xml version='1.0' encoding='runes'?>" GRAPH(""), "runes"},
    };
    assert_all_refused(cases, COUNT_OF(cases));
}

static void never_expands_entities(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<!DOCTYPE graphml [<!ENTITY x 'a'>]>" GRAPH("<node id='&x;'/>"), "the entity 'x'"},
        {"<!DOCTYPE graphml [<!ENTITY x SYSTEM 'LICENSE'>]>" GRAPH("&x;"), "the entity 'x'"},
        {"<!DOCTYPE graphml [<!ENTITY % x SYSTEM 'LICENSE'>%x;]>" GRAPH(""), "the entity 'x'"},
        {"<!DOCTYPE graphml SYSTEM 'g.dtd'>" GRAPH("<node id='Z&uuml;rich'/>"), "'uuml'"},
    };
    assert_all_refused(cases, COUNT_OF(cases));
}

static void refuses_bad_structure(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<graphml/>", "no <graph>"},
        {"<graphml><node id='a'/></graphml>", "outside any graph"},
        {"<graphml><graph id='x'/>\n<graph/></graphml>", "choose 'x' (line 1) or 2 (line 2)"},
        {"<graphml><graph edgedefault='both'/></graphml>", "edgedefault=\"both\""},
        {"<graphml><key id='k' name='a'/><key id='k' name='b'/></graphml>", "already stands for"},
        {"<graphml><key/></graphml>", "<key> has no id"},
        {GRAPH("<hyperedge/>"), ":3: a hyperedge"},
        {GRAPH("<locator/>"), "never fetched"},
        {GRAPH("<node/>"), ":3: this <node> has no id"},
        {GRAPH("<node id='a'><data>1</data></node>"), "<data> has no key"},
        {GRAPH(NODES_AB "\n<node id='a'/>"), ":4: the node id 'a' is already used on line 3"},
        {GRAPH(NODES_AB "<edge source='a'/>"), "has no target"},
        {GRAPH(NODES_AB EDGE("a", "z", "")), ":3: this edge ends at the undeclared node 'z'"},
        {GRAPH(NODES_AB EDGE("a", "B", "")), "did you mean 'b'"},
        {GRAPH(NODES_AB EDGE("a", "b", "directed='maybe'")), "directed=\"maybe\""},
        {GRAPH(DATA("buftail_format", "2")), "a later buftail"},
    };
    assert_all_refused(cases, COUNT_OF(cases));
}

static void refuses_bad_numbers(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {GRAPH("<node id='a'>\n" DATA("capacity", "-5") "</node>"), ":4: capacity '-5'"},
        {GRAPH("<node id='a' capacity='0'/>"), "must be above 0"},
        {GRAPH("<node id='a' capacity='0x10'/>"), "capacity '0x10'"},
        {GRAPH("<node id='a' capacity='1e999'/>"), "capacity '1e999'"},
        {GRAPH("<node id='a' buffer='-1'/>"), "cannot be negative"},
        {GRAPH(NODES_AB EDGE("a", "b", "speed='fast'")), "--capacity-attr"},
        {GRAPH(NODES_AB EDGE("a", "b", "LinkSpeed='1' LinkSpeedUnits='Q'")), "LinkSpeedUnits 'Q'"},
        {GRAPH(NODES_AB EDGE("a", "b", "cost='dear'")), "--weight-attr"},
    };
    assert_all_refused(cases, COUNT_OF(cases));
}

static void refuses_bad_options(void **state) {
    (void)state;
    static const struct {
        const char *options;
        buftail_status status;
        const char *message;
    } cases[] = {
        {"capacity-attr=cap", BUFTAIL_BAD_INPUT, "the links have 'bw' and 'km'"},
        {"weight-attr=miles", BUFTAIL_BAD_INPUT, "--weight-attr 'miles'"},
        {"graph=2", BUFTAIL_BAD_INPUT, "no such graph"},
        {"capacity-unit=parsecs", BUFTAIL_BAD_USAGE, "--capacity-unit 'parsecs'"},
        {"gravity=0.5", BUFTAIL_BAD_USAGE, "holds its own traffic"},
        {"gravity=0.5 traffic=any.csv", BUFTAIL_BAD_USAGE, "either it or --traffic"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(
            GRAPH(NODES_AB EDGE("a", "b", "bw='1' km='2'") CLASS("web", "route='a' load='1'")),
            cases[i].options, cases[i].status, cases[i].message);
}

/* The file repeats "before N after" for rising N, and never ends properly. */
static void assert_flood_refused(const char *start, const char *before, const char *after,
                                 int count, const char *part) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    fprintf(stream, "<graphml><graph>%s", start);
    for (int i = 0; i < count; i++)
        fprintf(stream, "%s%d%s", before, i, after);
    fclose(stream);
    assert_refused(text, NULL, BUFTAIL_BAD_INPUT, part);
    free(text);
}

static void stops_at_the_limits(void **state) {
    (void)state;
    assert_flood_refused("", "<node id='", "'><graph>", 100, "nested more than 200 deep");
    assert_flood_refused("", "<node id='", "'/>", 2 * MOST_NODES + 1, "more than 200000 nodes");
    assert_flood_refused("", "<key id='", "'/>", MOST_KEYS + 1, "more than 10000 keys");
    /* From 2.12, libxml2 takes such a flood in linear time, and so meets the end of the file. */
    const char *crowded = LIBXML_VERSION < 21200 ? "more than 200 attributes" : "malformed XML";
    assert_flood_refused("<node", " a", "=''", 100000, crowded);
    assert_flood_refused("<node", " xmlns:a", "='b'", 100000, crowded);
    assert_flood_refused("<desc>", "", "", 2000000, "a value is longer");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refuses_bad_xml),       cmocka_unit_test(never_expands_entities),
        cmocka_unit_test(refuses_bad_structure), cmocka_unit_test(refuses_bad_numbers),
        cmocka_unit_test(refuses_bad_options),   cmocka_unit_test(stops_at_the_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
